BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0002');
CREATE TABLE allocations (
	session_id TEXT NOT NULL, 
	piece_start DOUBLE NOT NULL, 
	piece_end DOUBLE NOT NULL, 
	seat TEXT NOT NULL, 
	share_value DOUBLE, 
	CONSTRAINT pk_allocations PRIMARY KEY (session_id, piece_start), 
	CONSTRAINT fk_allocations_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "allocations" VALUES('a78a0995c680a5a8',0.31,1.0,'Åse',4.70000000000000028865e-01);
INSERT INTO "allocations" VALUES('a78a0995c680a5a8',0.0,0.2,'Bo',0.34);
INSERT INTO "allocations" VALUES('a78a0995c680a5a8',0.2,0.31,'Łukasz',3.50000000000000033306e-01);
INSERT INTO "allocations" VALUES('c7edaa224c551a53',0.0,0.33,'Player 1',0.5);
INSERT INTO "allocations" VALUES('c7edaa224c551a53',0.33,1.0,'Player 2',0.84);
CREATE TABLE events (
	session_id TEXT NOT NULL, 
	seq INTEGER NOT NULL, 
	type TEXT NOT NULL, 
	line TEXT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (session_id, seq), 
	CONSTRAINT fk_events_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "events" VALUES('1c5965ae0c316277',0,'header','{"format":"ripplecut-transcript","version":1,"session":"1c5965ae0c316277","created":"2026-12-19T19:50:27.833Z","protocol_version":1,"title":"Søhus","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":"2027-06-01","end":"2027-09-01"},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"f9dce5d3a005ce4d6b45c4fa8acd4a5160d5fb335353669534d9791a073d4521"}');
INSERT INTO "events" VALUES('1c5965ae0c316277',1,'join','{"seq":1,"time":"2026-12-19T19:50:27.855Z","type":"join","seat":"Åse","resolution":0.01,"hash":"1dad6a3a61593c09171e195e3f55ce3edf63633abc7a183dd79f43b53c17b467"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',0,'header','{"format":"ripplecut-transcript","version":1,"session":"0d6fbc8f49a9e8da","created":"2026-12-19T19:50:28.183Z","protocol_version":1,"title":"","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"e1fb4e1e57253300de2357364623ee8ba406104df7dbb4d3df6ca2b619136c08"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',1,'join','{"seq":1,"time":"2026-12-19T19:50:28.190Z","type":"join","seat":"Åse","resolution":0.01,"hash":"34ed8b81ba70393f76096cdbb7353dc63fe59e58d13db9ac5baac9daba10efc7"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',2,'join','{"seq":2,"time":"2026-12-19T19:50:28.203Z","type":"join","seat":"Bo","resolution":0.05,"hash":"fa5ec6c0dbfb09e9e1079f749942d4572f5b6c25eb97d512f98af4e5f0b9f87a"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',3,'join','{"seq":3,"time":"2026-12-19T19:50:28.209Z","type":"join","seat":"Łukasz","resolution":0.0,"hash":"9cf9ebaba41ea5161ce9513ee3352069d411b8dd8e11ed80e11a06e8a1dc56fd"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',4,'start','{"seq":4,"time":"2026-12-19T19:50:28.209Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.1,"hash":"9c60dd9d67012f28bd62aaa5be86eaca3626fcefd13892faa8b57dcef76f62c0"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',5,'ask','{"seq":5,"time":"2026-12-19T19:50:28.210Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":6,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"d65a5b939670ce3c9de6410fcb0c85a15db56c2460cc8ce810a249f3fdb91a73"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',6,'answer','{"seq":6,"time":"2026-12-19T19:50:28.354Z","type":"answer","seat":"Åse","id":1,"value":0.63,"hash":"c7c86863591abeb58754f1ed6e4fe743a7d44cb4b5936da106e5bbf213cf3a46"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',7,'answer','{"seq":7,"time":"2026-12-19T19:50:28.354Z","type":"answer","seat":"Åse","id":2,"value":0.23,"hash":"db5e5e6697979ffcc404b051cd8f4c305fcbd8be7ef72a0e48916ad9ef3058a0"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',8,'answer','{"seq":8,"time":"2026-12-19T19:50:28.354Z","type":"answer","seat":"Bo","id":3,"value":0.65,"hash":"3e6b9a19e2807c59ff902049e695db2f334b76f2992c7e09e5907ce238b7a39a"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',9,'answer','{"seq":9,"time":"2026-12-19T19:50:28.354Z","type":"answer","seat":"Bo","id":4,"value":0.1,"hash":"cd5e6d5a9de0081ab3e1798445ccc78e7074b69c26500138f94b84c5b9f2f234"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',10,'answer','{"seq":10,"time":"2026-12-19T19:50:28.354Z","type":"answer","seat":"Łukasz","id":5,"point":0.20634920634920634,"hash":"3e1ca7e38dff5e356c8a01182a397aecd472425d28d21740953193bdb621d470"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',11,'answer','{"seq":11,"time":"2026-12-19T19:50:28.355Z","type":"answer","seat":"Łukasz","id":6,"point":0.3142857142857142,"hash":"9499021336fbd9bdc057158c17958cdf138cf5b4ed486f388cb876e0e236389e"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',12,'plan','{"seq":12,"time":"2026-12-19T19:50:29.491Z","type":"plan","cuts":[0.15,0.35],"order":[1,2,0],"hash":"7d019db8e82fab117a7285ba7adf398478ecec961705b07826add3b672a218f0"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',13,'ask','{"seq":13,"time":"2026-12-19T19:50:29.491Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.15},{"id":8,"seat":"Bo","kind":"eval","start":0.0,"end":0.15},{"id":9,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.15},{"id":10,"seat":"Łukasz","kind":"eval","start":0.15,"end":0.35}],"hash":"09785b5f62e30b4efb268a3a35bb50446000f999aeaf9407d9aa97e38472c515"}');
INSERT INTO "events" VALUES('0d6fbc8f49a9e8da',14,'answer','{"seq":14,"time":"2026-12-19T19:50:29.620Z","type":"answer","seat":"Åse","id":7,"value":0.07,"hash":"9a131d0c6ea9842b4505d7a5a2ab151dc54845a40eca5b07656ab783739e8c57"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',0,'header','{"format":"ripplecut-transcript","version":1,"session":"f76b91ce4a9a3c90","created":"2026-12-19T19:50:30.233Z","protocol_version":1,"title":"","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Bot","bot":true}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":3600.0,"on_timeout":"stand-in","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"4edb6923f5ce271f2964e78c58183283756acc1ab8e78ec5030ac8b3e9970403"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',1,'join','{"seq":1,"time":"2026-12-19T19:50:30.238Z","type":"join","seat":"Bot","resolution":0.0,"hash":"405069bfcdf71a3345f631dc680e4d2cb1841f9e50b428f7d35c579134cf8464"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',2,'join','{"seq":2,"time":"2026-12-19T19:50:30.242Z","type":"join","seat":"Åse","resolution":0.01,"hash":"01fce5a8a96534a454180a13930b3a04c05ac04bba8bbb7e237f8520b2d7010f"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',3,'join','{"seq":3,"time":"2026-12-19T19:50:30.250Z","type":"join","seat":"Bo","resolution":0.01,"hash":"612fb71836541417d5339040371cb29efe8bb9259c520a2410ed58b5585dac71"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',4,'start','{"seq":4,"time":"2026-12-19T19:50:30.250Z","type":"start","seats":["Åse","Bo","Bot"],"precision":0.02,"hash":"29ba4ba894181d64d0e292a6e2edf67da28e2d853c5c6d540db416fa6f21bc4f"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',5,'ask','{"seq":5,"time":"2026-12-19T19:50:30.250Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Bot","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":6,"seat":"Bot","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"b3f23ee693fd37837b189015a710b3028ec5a9accc3860d38c56689bde1e505e"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',6,'answer','{"seq":6,"time":"2026-12-19T19:50:30.255Z","type":"answer","seat":"Bot","id":5,"point":0.20634920634920634,"hash":"4b92c049a0b5918bf99d40cf98ae1892b630a794f92a03433a92fd1e7dc1e534"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',7,'answer','{"seq":7,"time":"2026-12-19T19:50:30.257Z","type":"answer","seat":"Bot","id":6,"point":0.3142857142857142,"hash":"892b8cfa3b3afcbbb13604fdb1980d0dd694955e53af1c93d2b76bc280053ab7"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',8,'answer','{"seq":8,"time":"2026-12-19T19:50:30.388Z","type":"answer","seat":"Åse","id":1,"value":0.63,"hash":"0195b21b847354ef31bae344f03fa73b57a66db4d7df48fae37e270fd57ce72b"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',9,'answer','{"seq":9,"time":"2026-12-19T19:50:30.389Z","type":"answer","seat":"Åse","id":2,"value":0.23,"hash":"d2277fa5082b4d11240d72c483336aac35de6d96d2e6c38813313cbd8f2c53a4"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',10,'answer','{"seq":10,"time":"2026-12-19T19:50:30.389Z","type":"answer","seat":"Bo","id":3,"value":0.64,"hash":"caa595d9a96b62ecd233db227b8c1652514230872ede2befa561066af507b3c7"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',11,'answer','{"seq":11,"time":"2026-12-19T19:50:30.389Z","type":"answer","seat":"Bo","id":4,"value":0.09,"hash":"942afafc2b3f6ec9cee19338f552eb92aca244e6841fe5caaf46b17f031f5914"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',12,'plan','{"seq":12,"time":"2026-12-19T19:50:30.410Z","type":"plan","cuts":[0.15,0.35],"order":[1,2,0],"hash":"ac8d7bf0a3c15c811f53e1b5375e1b8e7fc5ff9c765127a545e1ccd6f6a68f43"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',13,'ask','{"seq":13,"time":"2026-12-19T19:50:30.411Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.15},{"id":8,"seat":"Bo","kind":"eval","start":0.0,"end":0.15},{"id":9,"seat":"Bot","kind":"eval","start":0.0,"end":0.15},{"id":10,"seat":"Bot","kind":"eval","start":0.15,"end":0.35}],"hash":"a77493a13a6e19f026cda5c3386cffdab2858a1e060f91de22fa8694d24ab4c4"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',14,'answer','{"seq":14,"time":"2026-12-19T19:50:30.413Z","type":"answer","seat":"Bot","id":9,"value":0.13611111111111113,"hash":"9d2b2ecc66f39ba14868df5ae503577cde063ab7e4908433dd22ab0afdb3d5ca"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',15,'answer','{"seq":15,"time":"2026-12-19T19:50:30.413Z","type":"answer","seat":"Bot","id":10,"value":0.6,"hash":"bf77b93a5927fddecf62e5b231bcfa4bb74a7a01b4791625a4267b6d8b3921cb"}');
INSERT INTO "events" VALUES('f76b91ce4a9a3c90',16,'answer','{"seq":16,"time":"2026-12-19T19:50:30.522Z","type":"answer","seat":"Åse","id":7,"value":0.07,"hash":"97657d72f23bcd4a90dce32f93aa55e3b7d60e337c1fb287339bd02aa76f72c0"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',0,'header','{"format":"ripplecut-transcript","version":1,"session":"1c1f20fe563d8ad4","created":"2026-12-19T19:50:31.138Z","protocol_version":1,"title":"","protocol":"selfridge-conway","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"95780a3d76f0bff719627aecacd4612d2ffc29529acb76f643a8fb4dd1d59022"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',1,'join','{"seq":1,"time":"2026-12-19T19:50:31.147Z","type":"join","seat":"Åse","resolution":0.01,"hash":"10f5bcd4f2af47b16918829aa2f63baeb2c30f01c41fbbb8780f8b5249c07fa1"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',2,'join','{"seq":2,"time":"2026-12-19T19:50:31.155Z","type":"join","seat":"Bo","resolution":0.01,"hash":"078f8de937161edadf61b993b08b9a2b271b11e44c0e0e8766fc945eaf522052"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',3,'join','{"seq":3,"time":"2026-12-19T19:50:31.166Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"3fc7b4c070e86b614585601b4c84876568c1aac30e98fe964c9d0c493e2033bf"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',4,'start','{"seq":4,"time":"2026-12-19T19:50:31.166Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"853cede25aefb413418c8d3051af95c19801c6c5a37bb59e111dbd8ffdeb7865"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',5,'ask','{"seq":5,"time":"2026-12-19T19:50:31.166Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":2,"seat":"Åse","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"c2924687d1183f426222cca09566dec55a8e4014dbef02b9b6814e9cb51617ef"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',6,'answer','{"seq":6,"time":"2026-12-19T19:50:31.309Z","type":"answer","seat":"Åse","id":1,"point":0.24,"hash":"7bce39f08961718bfd65039eb4507459f2acfeec58be8b2aa737e54c52ef1e9c"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',7,'answer','{"seq":7,"time":"2026-12-19T19:50:31.309Z","type":"answer","seat":"Åse","id":2,"point":0.37,"hash":"c2109b96afbd1260a161da7ea0a1bc75a39fa7214dab947b68ffe452556083fa"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',8,'ask','{"seq":8,"time":"2026-12-19T19:50:31.310Z","type":"ask","round":2,"queries":[{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.24},{"id":4,"seat":"Bo","kind":"eval","start":0.24,"end":0.37},{"id":5,"seat":"Bo","kind":"eval","start":0.37,"end":1.0}],"hash":"998b2b4a2b5df6f30c3be40c768fd3228c95dda582227652b5c5035fde96c002"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',9,'answer','{"seq":9,"time":"2026-12-19T19:50:31.445Z","type":"answer","seat":"Bo","id":3,"value":0.47000000000000003,"hash":"ee8fe2ac7ad2c18711b168df211e7760a9c0e690efc5eafe32fdc68bd0e56c5b"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',10,'answer','{"seq":10,"time":"2026-12-19T19:50:31.445Z","type":"answer","seat":"Bo","id":4,"value":0.18,"hash":"37b48d917da6dbcb7ec0af13ab5106bd88cc1aa5ef843484ee8de8de544c91de"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',11,'answer','{"seq":11,"time":"2026-12-19T19:50:31.445Z","type":"answer","seat":"Bo","id":5,"value":0.36,"hash":"e9be8c60cf27dbf64d9877dfa65ff10d6ef4e2f6f71b05311edb8d080e7a4eaf"}');
INSERT INTO "events" VALUES('1c1f20fe563d8ad4',12,'ask','{"seq":12,"time":"2026-12-19T19:50:31.445Z","type":"ask","round":3,"queries":[{"id":6,"seat":"Bo","kind":"cut","start":0.0,"value":0.36}],"hash":"e649127e4fb027dd36eebc0d55d4080c5bc0bee261f92430992f365982b944db"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',0,'header','{"format":"ripplecut-transcript","version":1,"session":"fa59bec2ded973f6","created":"2026-12-19T19:50:32.195Z","protocol_version":1,"title":"","protocol":"ripple","precision":0.01,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"9a70b1c7abd352a0529200c7e067e90234186486ae60b3655fef9d77dc07ac72"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',1,'join','{"seq":1,"time":"2026-12-19T19:50:32.202Z","type":"join","seat":"Åse","resolution":0.0,"hash":"3dfb36deb4fcebc05464dd19f1c757f19db60855721ab7874cec897a874884ed"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',2,'join','{"seq":2,"time":"2026-12-19T19:50:32.208Z","type":"join","seat":"Bo","resolution":0.0,"hash":"4c0ba7359e08dfa31b0be42369e00edca4a9fb6909f23ed6c02e2aeb4029d4d0"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',3,'join','{"seq":3,"time":"2026-12-19T19:50:32.214Z","type":"join","seat":"Łukasz","resolution":0.0,"hash":"b26d9d84b0b562be35bf9594ca2fbb51fb1d9e0fd1392358bba13bd8c20abb27"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',4,'start','{"seq":4,"time":"2026-12-19T19:50:32.214Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.01,"hash":"f0b5c051c871d97f78eee7a87c6719009206f508b3c2046cd7845167dce5f2e5"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',5,'ask','{"seq":5,"time":"2026-12-19T19:50:32.214Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.5,"end":1.0},{"id":2,"seat":"Bo","kind":"eval","start":0.5,"end":1.0},{"id":3,"seat":"Łukasz","kind":"eval","start":0.5,"end":1.0}],"hash":"4e806ad2ef4fb9b761d3205593e08d706c19aac2db80a223b53852fefc0c4c59"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',6,'answer','{"seq":6,"time":"2026-12-19T19:50:32.366Z","type":"answer","seat":"Åse","id":1,"value":0.3,"hash":"1589a73b5c6d35cef3eeae1a12745f5c82025c1696e896cd78be3fab7323f8b9"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',7,'answer','{"seq":7,"time":"2026-12-19T19:50:32.366Z","type":"answer","seat":"Bo","id":2,"value":0.5,"hash":"73fd7e36ee2f8d915c615281926d1bd2ca4f6225400045d0b996ad75ab8eadc7"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',8,'answer','{"seq":8,"time":"2026-12-19T19:50:32.366Z","type":"answer","seat":"Łukasz","id":3,"value":0.7000000000000001,"hash":"185015453c1ea46ac52d5926b6daa19685146c660d6a264976e24966c232c083"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',9,'ask','{"seq":9,"time":"2026-12-19T19:50:32.366Z","type":"ask","round":2,"queries":[{"id":4,"seat":"Åse","kind":"eval","start":0.0,"end":0.25}],"hash":"971ded73f0fcdac7ed93c8d468e651a75eb2286accf27cbe7c6e69ee635b8907"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',10,'answer','{"seq":10,"time":"2026-12-19T19:50:32.507Z","type":"answer","seat":"Åse","id":4,"value":0.39999999999999997,"hash":"3c04a6337aa83c34425dd5c3096490256a8934c7875bfccf74bdf37de7cc911e"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',11,'ask','{"seq":11,"time":"2026-12-19T19:50:32.507Z","type":"ask","round":3,"queries":[{"id":5,"seat":"Åse","kind":"cut","start":0.25,"value":0.39999999999999997}],"hash":"5b07e8cca17d7e549d1c0d9a8e6a06595b19e9b736444a5489c18668e564e2d7"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',12,'answer','{"seq":12,"time":"2026-12-19T19:50:32.644Z","type":"answer","seat":"Åse","id":5,"point":0.6,"hash":"3e23925cdefc0f9d430c8b4a9a1ac003874384c20e6192b785e791dfb46e41f6"}');
INSERT INTO "events" VALUES('fa59bec2ded973f6',13,'ask','{"seq":13,"time":"2026-12-19T19:50:32.644Z","type":"ask","round":4,"queries":[{"id":6,"seat":"Bo","kind":"eval","start":0.25,"end":0.6}],"hash":"dc41dde9619bf5b1a574984f4cc46d976b83f29ccbda1341191dbd3b62c8fee4"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',0,'header','{"format":"ripplecut-transcript","version":1,"session":"cfb9e365cf6a5631","created":"2026-12-19T19:50:33.408Z","protocol_version":1,"title":"","protocol":"nash","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"92435f12b98348b083c713a2b1a732323b587bb26300d2fbdf0b170021ec983f"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',1,'join','{"seq":1,"time":"2026-12-19T19:50:33.414Z","type":"join","seat":"Åse","resolution":0.01,"hash":"a64d6fc0a060ec08061b52cf9e0bdb6ba7376d5efbe75af3646df240fc0ff367"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',2,'join','{"seq":2,"time":"2026-12-19T19:50:33.419Z","type":"join","seat":"Bo","resolution":0.01,"hash":"223f25803971242600a035cb70cbc58906e8d11818283c5fbe0ca7bf7212333d"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',3,'join','{"seq":3,"time":"2026-12-19T19:50:33.423Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"7f6c0fca8a1cf6e07fc9f9a7b986c05915029ab41307009fd0cea010a484cb29"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',4,'start','{"seq":4,"time":"2026-12-19T19:50:33.423Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"9d22efb2cb85d92b31e7100c60ff0947d0f2cec863353b7643fb61a5f00c36b4"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',5,'ask','{"seq":5,"time":"2026-12-19T19:50:33.424Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.35},{"id":6,"seat":"Łukasz","kind":"eval","start":0.35,"end":0.65}],"hash":"6fd0328fbbee87fa337ef4b3b9320bf9890cac5d069271a6a103a1f989774e5f"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',6,'answer','{"seq":6,"time":"2026-12-19T19:50:33.563Z","type":"answer","seat":"Åse","id":1,"value":0.53,"hash":"d7a7d59a1eaafddff1eb47433f776c3821e03deba7468a58cf9cd11c33a90bed"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',7,'answer','{"seq":7,"time":"2026-12-19T19:50:33.563Z","type":"answer","seat":"Åse","id":2,"value":0.3,"hash":"b55cae61e1b54869e463a6349c52da62afc82d273038e3f19337b335620c165f"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',8,'answer','{"seq":8,"time":"2026-12-19T19:50:33.563Z","type":"answer","seat":"Bo","id":3,"value":0.35000000000000003,"hash":"d3d3111f72f2a2fe4750abff8c788179f6f0e4dc28a481d5873d23bfbcc0681a"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',9,'answer','{"seq":9,"time":"2026-12-19T19:50:33.563Z","type":"answer","seat":"Bo","id":4,"value":0.3,"hash":"97df7200cc658ec5310d74e47b078cea8831f03998180c8c70d6b2865ce22e1f"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',10,'answer','{"seq":10,"time":"2026-12-19T19:50:33.564Z","type":"answer","seat":"Łukasz","id":5,"value":0.17,"hash":"12924206b06f37b4b83f33cc03b3fd176512da5090221b0a4380db4597ce2a3e"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',11,'answer','{"seq":11,"time":"2026-12-19T19:50:33.564Z","type":"answer","seat":"Łukasz","id":6,"value":0.3,"hash":"3f989cfc5602ea7dfa0eb2d94ac5cd6a47de617484b1f1dab8c1c06ede5e41a6"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',12,'plan','{"seq":12,"time":"2026-12-19T19:50:33.595Z","type":"plan","cuts":[0.31,0.69],"order":[0,1,2],"numbers":[0.0,2.0,0.28,0.0,2.0,0.31,0.0,2.0,0.33,1.0,2.0,0.28,1.0,2.0,0.31,1.0,2.0,0.33,1.0,2.0,0.67,1.0,2.0,0.69,1.0,2.0,0.72,2.0,2.0,0.67,2.0,2.0,0.69,2.0,2.0,0.72],"hash":"8ac3760e3e27b91c02b0c930af3ad4253fea867706d53e90c3ce71f63c389d9d"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',13,'ask','{"seq":13,"time":"2026-12-19T19:50:33.596Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.28},{"id":8,"seat":"Åse","kind":"eval","start":0.0,"end":0.31},{"id":9,"seat":"Åse","kind":"eval","start":0.0,"end":0.33},{"id":10,"seat":"Bo","kind":"eval","start":0.0,"end":0.28},{"id":11,"seat":"Bo","kind":"eval","start":0.0,"end":0.31},{"id":12,"seat":"Bo","kind":"eval","start":0.0,"end":0.33},{"id":13,"seat":"Bo","kind":"eval","start":0.0,"end":0.67},{"id":14,"seat":"Bo","kind":"eval","start":0.0,"end":0.69},{"id":15,"seat":"Bo","kind":"eval","start":0.0,"end":0.72},{"id":16,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.67},{"id":17,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.69},{"id":18,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.72}],"hash":"05dc426e5cd248a61ebf08d9327bda5a8fc0f16daea5a238c2c10f91078c0e8f"}');
INSERT INTO "events" VALUES('cfb9e365cf6a5631',14,'answer','{"seq":14,"time":"2026-12-19T19:50:33.734Z","type":"answer","seat":"Åse","id":7,"value":0.44,"hash":"185b2cfcd03f3c3ac71b2101b923a975859698255136b807a105e085320a0125"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',0,'header','{"format":"ripplecut-transcript","version":1,"session":"a78a0995c680a5a8","created":"2026-12-19T19:50:34.349Z","protocol_version":1,"title":"","protocol":"even-paz","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"9c5ee288affc4ec91dd52c87d0d2b2add2bb6f1f2707bb671960cb222e3d4868"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',1,'join','{"seq":1,"time":"2026-12-19T19:50:34.357Z","type":"join","seat":"Åse","resolution":0.01,"hash":"42bd75e44bd1f26a1fd87b33dc65db542c7306f4b2be07d053736925c658c0e8"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',2,'join','{"seq":2,"time":"2026-12-19T19:50:34.363Z","type":"join","seat":"Bo","resolution":0.01,"hash":"cfb686c9e5ad93f1235efbcdd64ddde5dd7895731c857c0e1d5e691b556772a5"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',3,'join','{"seq":3,"time":"2026-12-19T19:50:34.369Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"a750e97bd13c5dbb65d6722fbb28d74b7f8f61f293ddb8ebe246c2f4d34c5248"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',4,'start','{"seq":4,"time":"2026-12-19T19:50:34.369Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"cd92add7c481c2d263fa2f43babc9cffd9235fff34104adac40e60ba947cf5bb"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',5,'ask','{"seq":5,"time":"2026-12-19T19:50:34.369Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":2,"seat":"Bo","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":3,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.3333333333333333}],"hash":"6eb564c7245ccd6549ccdc6f4488667933664033efde78b78903d118574faacc"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',6,'answer','{"seq":6,"time":"2026-12-19T19:50:34.373Z","type":"answer","seat":"Łukasz","id":3,"point":0.21,"hash":"3b84b86f667a93e968ecfa1d64d4a747fbec1fc671a876821c4f6d1bbb552448"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',7,'answer','{"seq":7,"time":"2026-12-19T19:50:34.373Z","type":"answer","seat":"Åse","id":1,"point":0.24,"hash":"3d0931a3149c9fe026e3041921c77008b4db68794abf85ff5f8b7908c2d50914"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',8,'answer','{"seq":8,"time":"2026-12-19T19:50:34.375Z","type":"answer","seat":"Bo","id":2,"point":0.2,"hash":"bb1f4bf1b99747e4d989bb446f5bef0d12a46ce7d01d247d67bfe688311f7694"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',9,'ask','{"seq":9,"time":"2026-12-19T19:50:34.375Z","type":"ask","round":2,"queries":[{"id":4,"seat":"Łukasz","kind":"eval","start":0.2,"end":1.0},{"id":5,"seat":"Åse","kind":"eval","start":0.2,"end":1.0}],"hash":"7a2bf5bfd8ee9ca953b2607b109742b7998a883d47eba0eae48269b320127180"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',10,'answer','{"seq":10,"time":"2026-12-19T19:50:34.378Z","type":"answer","seat":"Łukasz","id":4,"value":0.6900000000000001,"hash":"fafecec24002047c305fe6cf0fac7b739afdaefab863ed0b498ebad939de6455"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',11,'answer','{"seq":11,"time":"2026-12-19T19:50:34.378Z","type":"answer","seat":"Åse","id":5,"value":0.78,"hash":"f31e60601e217efcca42e573b086ff27b5ef6d857d46129d1de94b010bb8b2f4"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',12,'ask','{"seq":12,"time":"2026-12-19T19:50:34.378Z","type":"ask","round":3,"queries":[{"id":6,"seat":"Łukasz","kind":"cut","start":0.2,"value":0.34500000000000003},{"id":7,"seat":"Åse","kind":"cut","start":0.2,"value":0.39}],"hash":"4ea0a828c8232e911d09351796199138bfc0b062bc68b9a6c2521c5b2c8823a8"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',13,'answer','{"seq":13,"time":"2026-12-19T19:50:34.381Z","type":"answer","seat":"Łukasz","id":6,"point":0.31,"hash":"dcd99c9025fe10b88643ef9c2348ae9dd216af19eb1abee50cf4446495ff13fe"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',14,'answer','{"seq":14,"time":"2026-12-19T19:50:34.381Z","type":"answer","seat":"Åse","id":7,"point":0.34,"hash":"1e76f8766eb11bf395c4a00265e77f33f03064c4bce03611cb26a47af3530694"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',15,'ask','{"seq":15,"time":"2026-12-19T19:50:34.382Z","type":"ask","round":4,"queries":[{"id":8,"seat":"Åse","kind":"eval","start":0.2,"end":0.31},{"id":9,"seat":"Bo","kind":"eval","start":0.0,"end":0.2},{"id":10,"seat":"Bo","kind":"eval","start":0.2,"end":0.31},{"id":11,"seat":"Łukasz","kind":"eval","start":0.2,"end":0.31}],"audit":true,"hash":"0facac8d8b9505413eb2b97155e3032ec8455a373b7407cac7bc13743c225f69"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',16,'answer','{"seq":16,"time":"2026-12-19T19:50:34.384Z","type":"answer","seat":"Łukasz","id":11,"value":0.35000000000000003,"hash":"11874acba302f6b8fa67cf9e70672e89153a03d794b67f30af65e1c27fe0e812"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',17,'answer','{"seq":17,"time":"2026-12-19T19:50:34.385Z","type":"answer","seat":"Bo","id":9,"value":0.34,"hash":"854cab3e1f7a5afe0fd491e20520d4f07d3acdc29f019dffdb7262d892f7be88"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',18,'answer','{"seq":18,"time":"2026-12-19T19:50:34.385Z","type":"answer","seat":"Bo","id":10,"value":0.28,"hash":"c8be9fc064cc803f577d1d09671040a5d12274c0471759649bb2ab190b6d3f1e"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',19,'answer','{"seq":19,"time":"2026-12-19T19:50:34.386Z","type":"answer","seat":"Åse","id":8,"value":0.31,"hash":"7d79b465a0ff2a07f6b5657de3bd67cfcbcc7e5467479bca2abf492d3919488e"}');
INSERT INTO "events" VALUES('a78a0995c680a5a8',20,'result','{"seq":20,"time":"2026-12-19T19:50:34.389Z","type":"result","status":"finished","result":{"protocol":"even-paz","precision":0.02,"order":["Bo","Łukasz","Åse"],"allocation":[{"seat":"Åse","pieces":[[0.31,1.0]],"value":0.47000000000000003},{"seat":"Bo","pieces":[[0.0,0.2]],"value":0.34},{"seat":"Łukasz","pieces":[[0.2,0.31]],"value":0.35000000000000003}],"left":[],"certificate":{"promise":"proportional","met":true,"gap":0.0,"uncertainty":0.01,"reason":null,"wronged":[],"assumes_mlrp":false,"mlrp":"violated","witness":{"seats":["Bo","Łukasz"],"steps":[{"earlier":"Bo","later":"Łukasz","points":[0.0,0.2,0.31]},{"earlier":"Łukasz","later":"Bo","points":[0.2,0.31,1.0]}]},"max_envy":0.04,"proportional":true,"equitability":0.13,"pareto_optimal":null,"welfare":{"utilitarian":1.1600000000000001,"egalitarian":0.34,"nash":0.3824267591551942},"values":{"Åse":{"Åse":0.47000000000000003,"Bo":0.22,"Łukasz":0.31},"Bo":{"Åse":0.3799999999999999,"Bo":0.34,"Łukasz":0.28},"Łukasz":{"Åse":0.3399999999999999,"Bo":0.31,"Łukasz":0.35000000000000003}},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":11,"rounds":4}},"hash":"8b33e8e75308b72bc0d27b90c8c8264e463986146f753dd6cb0beb9b8093c5bf"}');
INSERT INTO "events" VALUES('91198886db668329',0,'header','{"format":"ripplecut-transcript","version":1,"session":"91198886db668329","created":"2026-12-19T19:50:34.734Z","protocol_version":1,"title":"","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"bcaad597e9aa19a3b8ea567f1ec908ed851e74397042bf7056a4251ba3061ce8"}');
INSERT INTO "events" VALUES('91198886db668329',1,'join','{"seq":1,"time":"2026-12-19T19:50:34.766Z","type":"join","seat":"Åse","resolution":0.01,"hash":"455bba5fdc61751587b01ffe0c509d903ba42c87cc96b7e1ae27d4b269fb41b3"}');
INSERT INTO "events" VALUES('91198886db668329',2,'join','{"seq":2,"time":"2026-12-19T19:50:34.772Z","type":"join","seat":"Bo","resolution":0.01,"hash":"5531e726ba5808b056b9d1d1c4473a7736c842f589395d5a78379c31158c00a9"}');
INSERT INTO "events" VALUES('91198886db668329',3,'start','{"seq":3,"time":"2026-12-19T19:50:34.772Z","type":"start","seats":["Åse","Bo"],"precision":0.02,"hash":"d567438c61b61a21fd027931432ff31a21e14ad5f0a794ec67e060f9e656b4e5"}');
INSERT INTO "events" VALUES('91198886db668329',4,'ask','{"seq":4,"time":"2026-12-19T19:50:34.772Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.5}],"hash":"c51d131b7eb174f5f0f1bf441aff732d7d3ec5f5064de63f510550cf7b66d9a6"}');
INSERT INTO "events" VALUES('91198886db668329',5,'result','{"seq":5,"time":"2026-12-19T19:50:34.778Z","type":"result","status":"cancelled","reason":"The house was sold","hash":"d9ee89813539d418dbb6972d550eb7f0ed40af8487724e52dd3b9e15115062c1"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',0,'header','{"format":"ripplecut-transcript","version":1,"session":"c7edaa224c551a53","created":"2026-12-19T19:50:35.253Z","protocol_version":1,"title":"A test (1)","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"b1411d0c3a7b1db5df1f9e603ee49a3ee90795aa7e3134443ec66eacb58f8856"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',1,'join','{"seq":1,"time":"2026-12-19T19:50:35.420Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"693fddb33932058e0557c7ae8a54b419593d7874c003e6962fb3744d92e0e037"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',2,'join','{"seq":2,"time":"2026-12-19T19:50:35.420Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"50038e7e86d6138d87530b753ebd4a5a9be96c3cfc368656a57dd8031e70e4b3"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',3,'start','{"seq":3,"time":"2026-12-19T19:50:35.420Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"dd58e03340a17329f6dc923677686ed5d6bbc1ecb74e7e33c4556cceae4b2a36"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',4,'ask','{"seq":4,"time":"2026-12-19T19:50:35.421Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"a6214df936ac87ab2d719012bf5431b81331b4e954a88f5718a2fe4b0424e42d"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',5,'answer','{"seq":5,"time":"2026-12-19T19:50:35.425Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"72e0dc18dbb398835d7fd1f3237644005464bded06f91aff14b41d35c6c1fd40"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',6,'ask','{"seq":6,"time":"2026-12-19T19:50:35.425Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"8ca9641de6b208ebe80b549aaea4beba44a2bfadbc15a8481f22474676a554c1"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',7,'answer','{"seq":7,"time":"2026-12-19T19:50:35.428Z","type":"answer","seat":"Player 2","id":2,"value":0.16,"hash":"12e5dfe6feced8cadff8c84913cd7d45591c8cd7957b7a0903b63260a21e884d"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',8,'ask','{"seq":8,"time":"2026-12-19T19:50:35.429Z","type":"ask","round":3,"queries":[{"id":3,"seat":"Player 1","kind":"eval","start":0.0,"end":0.33}],"audit":true,"hash":"c4fe09171b21cf0c84c2c51f50ed8414d1c09e46065c58dac2359922460857aa"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',9,'answer','{"seq":9,"time":"2026-12-19T19:50:35.438Z","type":"answer","seat":"Player 1","id":3,"value":0.5,"hash":"1a30b9e71d8f19a50017afad0c6105460b3acf91f372f4ba29b3194b783a2440"}');
INSERT INTO "events" VALUES('c7edaa224c551a53',10,'result','{"seq":10,"time":"2026-12-19T19:50:35.439Z","type":"result","status":"finished","result":{"protocol":"cut-and-choose","precision":0.02,"order":["Player 1","Player 2"],"allocation":[{"seat":"Player 1","pieces":[[0.0,0.33]],"value":0.5},{"seat":"Player 2","pieces":[[0.33,1.0]],"value":0.84}],"left":[],"certificate":{"promise":"envy-free","met":true,"gap":0.0,"uncertainty":0.010000000000019993,"reason":null,"wronged":[],"assumes_mlrp":false,"mlrp":"consistent","witness":null,"max_envy":0.0,"proportional":true,"equitability":0.34,"pareto_optimal":true,"welfare":{"utilitarian":1.3399999999999999,"egalitarian":0.5,"nash":0.648074069840786},"values":{"Player 1":{"Player 1":0.5,"Player 2":0.5},"Player 2":{"Player 1":0.16,"Player 2":0.84}},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":3,"rounds":3}},"hash":"de5bd3814f9ca3d88a793d63dcbff9ebadfe72daf55fd24391f26e25f55b9a18"}');
INSERT INTO "events" VALUES('d692acc64c169811',0,'header','{"format":"ripplecut-transcript","version":1,"session":"d692acc64c169811","created":"2026-12-19T19:50:35.587Z","protocol_version":1,"title":"A test (2)","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"f4047145aa66df34f4614a79aed800e7c9ff83dceaf345a4be8e7810958d5922"}');
INSERT INTO "events" VALUES('d692acc64c169811',1,'join','{"seq":1,"time":"2026-12-19T19:50:35.640Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"488a19ae8bbc8a66bbdb5262b90402821de05ec7dd3d6359bd927f33ab39df90"}');
INSERT INTO "events" VALUES('d692acc64c169811',2,'join','{"seq":2,"time":"2026-12-19T19:50:35.655Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"e982f866a6b92cfc21f444da362c033f22274095233ec19672678e2fbb7a900e"}');
INSERT INTO "events" VALUES('d692acc64c169811',3,'start','{"seq":3,"time":"2026-12-19T19:50:35.655Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"5eba8e1b59bf7a098293ed4d1c716e21dfdbff7b408f298b1f7fc9d00f92d6ed"}');
INSERT INTO "events" VALUES('d692acc64c169811',4,'ask','{"seq":4,"time":"2026-12-19T19:50:35.655Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"9dd084507bdadd4b81efc5f4171f8d490bd500843fe0efba31160087eda93d53"}');
INSERT INTO "events" VALUES('d692acc64c169811',5,'answer','{"seq":5,"time":"2026-12-19T19:50:35.804Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"c5996681048ea3028856f5ed7879308a42d66d46a848fe9e4eb249e063685aa1"}');
INSERT INTO "events" VALUES('d692acc64c169811',6,'ask','{"seq":6,"time":"2026-12-19T19:50:35.804Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"30c8ef4605279027047e182d3d53a8eb027b329cb38d84cd000782c08d04aa69"}');
CREATE TABLE keys (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_keys PRIMARY KEY (name)
);
INSERT INTO "keys" VALUES('studies','290c2a35bb42d9e6aecb53c4c4345672522f2cc12c535b86c5349676a07288b6');
CREATE TABLE seats (
	session_id TEXT NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	token_hash TEXT, 
	mqtt_client TEXT, 
	bot JSON, 
	joined BOOLEAN NOT NULL, 
	state TEXT NOT NULL, 
	answered INTEGER NOT NULL, 
	verdict TEXT, 
	comment TEXT, 
	CONSTRAINT pk_seats PRIMARY KEY (session_id, position), 
	CONSTRAINT uq_seats_token_hash UNIQUE (token_hash), 
	CONSTRAINT fk_seats_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "seats" VALUES('1c5965ae0c316277',0,'Åse','3c74c551e3fb8f4e59ee9bfd31e7a6610b2581378f70229e76c7dc8c6634dcbe',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('1c5965ae0c316277',1,'Bo','9fe703112c93e4f52c6a4827d3a779e072eeb619ad5d838bcb396956ae6f6d07',NULL,NULL,0,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('1c5965ae0c316277',2,'Łukasz','156730b0e9b9f3660039c5a2c63c5a2614d56286aa829474ec3c62b5d99675e3',NULL,NULL,0,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('0d6fbc8f49a9e8da',0,'Åse','c9a4e8ffbf2131418647a0cf73cabce7e3462e399f02f950478700c1ad4e2fb9',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('0d6fbc8f49a9e8da',1,'Bo','8e0e40fc6271ee3d26db23fbbacbef2a50d29da19ba981d105c4c19a19467ce4',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('0d6fbc8f49a9e8da',2,'Łukasz','3a3027f4c7f28bd95a95a58c590c5164142250732596da6cce429b396ef6a30a',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('f76b91ce4a9a3c90',0,'Åse','90ba86cc60bc8422fc0b73456ca76596324ec79dfc53dbd32a58209f16b70fe9',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('f76b91ce4a9a3c90',1,'Bo','f4d0039fd4dbeaf6a5256dffcfcb98ecc2ac4e6419fc77d676bb94f87fa3f89a',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('f76b91ce4a9a3c90',2,'Bot',NULL,NULL,'{"valuation": {"family": "steps", "heights": [2, 9, 5, 0, 1, 1, 0]}, "behaviour": "truthful", "noise": 0.02, "seed": null}',1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('1c1f20fe563d8ad4',0,'Åse','9ea0bb2f263d7d7bda564688298ca8ee41b07062b8cc8211cb837490256472ce',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('1c1f20fe563d8ad4',1,'Bo','fe0c478ac2683db3973bb069f028acab000842332118a323988a3747c8c7b138',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('1c1f20fe563d8ad4',2,'Łukasz','258f8ba8f1afe74b74f11d45969bb94c2d95840a4829d3d67fc04738a12f98aa',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('fa59bec2ded973f6',0,'Åse','74d57c4fcf4834c81afd74e11089319c8c380b36ed1183f26914333dd13f9d9c',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('fa59bec2ded973f6',1,'Bo','acaf4404580bed3628999e57fad5978f299533050b613b22ff2d30e9d408cb3b',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('fa59bec2ded973f6',2,'Łukasz','094b5c373609fa0111747768d1bee146702d6348f785de1a5c1059b20e640eeb',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('cfb9e365cf6a5631',0,'Åse','ec8aa33acbfe2f0bae2edac50e141290f9f33510c303bb3136a621164c1f89ad',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('cfb9e365cf6a5631',1,'Bo','e16760672cd80dcdf137413a713b5ec6ac0fe0a95fce718ab276c93984bdf70c',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('cfb9e365cf6a5631',2,'Łukasz','5a28aab8fb97b5725c81e73cf36faf22d163311c3d2ae4be4043c739efb4585f',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('a78a0995c680a5a8',0,'Åse','19531e8c6a0bd8047ddf949f0c140b72256ee3debd05063840b6e894e0ead5d9',NULL,NULL,1,'playing',4,'accept','');
INSERT INTO "seats" VALUES('a78a0995c680a5a8',1,'Bo','5641464dc31f5723eb65c76681723481256f211136e1edd2e431a451c865e8d4',NULL,NULL,1,'playing',3,'object','It''s too far north — ø');
INSERT INTO "seats" VALUES('a78a0995c680a5a8',2,'Łukasz','cb2f989b1ef63cd236ab6893b0e6f9be7fd1d1d475eb86d4a4ae11268810967d',NULL,NULL,1,'playing',4,NULL,NULL);
INSERT INTO "seats" VALUES('91198886db668329',0,'Åse','d9cd392657d2647892bd107f15584d5b337fcd185ecde159196d956a7e0dc173',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('91198886db668329',1,'Bo','85f005cd3daddb62355cc1126af46cd0f9e8500c8a580002fe9733595831e110',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('c7edaa224c551a53',0,'Player 1','2a76e7c04ee87b3f0fd0f53caa1a2abcc05e9930b67e21b1037932ece33e3a13',NULL,'{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 215630897873499}',1,'playing',2,NULL,NULL);
INSERT INTO "seats" VALUES('c7edaa224c551a53',1,'Player 2','7822e39c7e542b7faff58bd7caed270ef5c27d1ef1c772772fed990b1929fb4d',NULL,'{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4229211519988752}',1,'playing',1,NULL,NULL);
INSERT INTO "seats" VALUES('d692acc64c169811',0,'Player 1','85c0cf0d3fe540bcc94565b9ddb7b26386b72a75b34af09ae8802c21da34c81b',NULL,'{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 1372863812910544}',1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('d692acc64c169811',1,'Player 2','8c8c3a812aa35cc7937ad32f50e0f8959a75a7ca272a1faea9e3d479e8e80d53',NULL,'{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4468711000898835}',1,'playing',0,NULL,NULL);
CREATE TABLE servers (
	id TEXT NOT NULL, 
	seen DATETIME NOT NULL, 
	CONSTRAINT pk_servers PRIMARY KEY (id)
);
CREATE TABLE sessions (
	id TEXT NOT NULL, 
	title TEXT NOT NULL, 
	protocol TEXT NOT NULL, 
	settings JSON NOT NULL, 
	host_token_hash TEXT NOT NULL, 
	created TEXT NOT NULL, 
	status TEXT NOT NULL, 
	reason TEXT, 
	result JSON, 
	digest TEXT, 
	driver TEXT, 
	CONSTRAINT pk_sessions PRIMARY KEY (id), 
	CONSTRAINT fk_sessions_driver FOREIGN KEY(driver) REFERENCES servers (id) ON DELETE SET NULL
);
INSERT INTO "sessions" VALUES('1c5965ae0c316277','Søhus','envy-free','{"title": "S\u00f8hus", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": "2027-06-01", "end": "2027-09-01"}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','cdaa5c98d392aa19e2cc59db68982537dd85d5fd5346393e730117bbc2cc1e02','2026-12-19T19:50:27.833Z','waiting',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('0d6fbc8f49a9e8da','','envy-free','{"title": "", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','3fbf7caf37b0d0476e9718747dbf146c0d1ec8df4302b119e2166da2c10c445f','2026-12-19T19:50:28.183Z','running',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('f76b91ce4a9a3c90','','envy-free','{"title": "", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "Bot", "bot": true}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 3600.0, "on_timeout": "stand-in", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','446aaa1c63dcada46ad2d39c455915c56225ca4b2292d404a6691dc379aabadc','2026-12-19T19:50:30.233Z','running',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('1c1f20fe563d8ad4','','selfridge-conway','{"title": "", "protocol": "selfridge-conway", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','f9896fa2bd86dd026e225b9d0fa4bf08f378693fd99296615123ae447439b6ea','2026-12-19T19:50:31.138Z','running',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('fa59bec2ded973f6','','ripple','{"title": "", "protocol": "ripple", "precision": 0.01, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','ecbc1de38033d13f3e319b57e086bd28be623b49bc4a6db9e60ee1c7f69ba9a0','2026-12-19T19:50:32.195Z','running',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('cfb9e365cf6a5631','','nash','{"title": "", "protocol": "nash", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','a04ad1321a649e2e15cdec9a9d34a8b45416eaf96e984e31ff21e720761f5361','2026-12-19T19:50:33.408Z','running',NULL,NULL,NULL,NULL);
INSERT INTO "sessions" VALUES('a78a0995c680a5a8','','even-paz','{"title": "", "protocol": "even-paz", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','f1fe5e97f87befe21b5fe797ff2407fe7d774478098220220ee96ee237766daf','2026-12-19T19:50:34.349Z','finished',NULL,'{"protocol": "even-paz", "precision": 0.02, "order": ["Bo", "\u0141ukasz", "\u00c5se"], "allocation": [{"seat": "\u00c5se", "pieces": [[0.31, 1.0]], "value": 0.47000000000000003}, {"seat": "Bo", "pieces": [[0.0, 0.2]], "value": 0.34}, {"seat": "\u0141ukasz", "pieces": [[0.2, 0.31]], "value": 0.35000000000000003}], "left": [], "certificate": {"promise": "proportional", "met": true, "gap": 0.0, "uncertainty": 0.01, "reason": null, "wronged": [], "assumes_mlrp": false, "mlrp": "violated", "witness": {"seats": ["Bo", "\u0141ukasz"], "steps": [{"earlier": "Bo", "later": "\u0141ukasz", "points": [0.0, 0.2, 0.31]}, {"earlier": "\u0141ukasz", "later": "Bo", "points": [0.2, 0.31, 1.0]}]}, "max_envy": 0.04, "proportional": true, "equitability": 0.13, "pareto_optimal": null, "welfare": {"utilitarian": 1.1600000000000001, "egalitarian": 0.34, "nash": 0.3824267591551942}, "values": {"\u00c5se": {"\u00c5se": 0.47000000000000003, "Bo": 0.22, "\u0141ukasz": 0.31}, "Bo": {"\u00c5se": 0.3799999999999999, "Bo": 0.34, "\u0141ukasz": 0.28}, "\u0141ukasz": {"\u00c5se": 0.3399999999999999, "Bo": 0.31, "\u0141ukasz": 0.35000000000000003}}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 11, "rounds": 4}}','8b33e8e75308b72bc0d27b90c8c8264e463986146f753dd6cb0beb9b8093c5bf',NULL);
INSERT INTO "sessions" VALUES('91198886db668329','','cut-and-choose','{"title": "", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','925a4c5c5039130cc05c26598bf29c4e2cda5c504a9d03220d1fb108f9589efc','2026-12-19T19:50:34.734Z','cancelled','The house was sold',NULL,'d9ee89813539d418dbb6972d550eb7f0ed40af8487724e52dd3b9e15115062c1',NULL);
INSERT INTO "sessions" VALUES('c7edaa224c551a53','A test (1)','cut-and-choose','{"title": "A test (1)", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','97905cff61673659e826c3720fe13b10e663648aa8df11c16a9409733cde1cdf','2026-12-19T19:50:35.253Z','finished',NULL,'{"protocol": "cut-and-choose", "precision": 0.02, "order": ["Player 1", "Player 2"], "allocation": [{"seat": "Player 1", "pieces": [[0.0, 0.33]], "value": 0.5}, {"seat": "Player 2", "pieces": [[0.33, 1.0]], "value": 0.84}], "left": [], "certificate": {"promise": "envy-free", "met": true, "gap": 0.0, "uncertainty": 0.010000000000019993, "reason": null, "wronged": [], "assumes_mlrp": false, "mlrp": "consistent", "witness": null, "max_envy": 0.0, "proportional": true, "equitability": 0.34, "pareto_optimal": true, "welfare": {"utilitarian": 1.3399999999999999, "egalitarian": 0.5, "nash": 0.648074069840786}, "values": {"Player 1": {"Player 1": 0.5, "Player 2": 0.5}, "Player 2": {"Player 1": 0.16, "Player 2": 0.84}}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 3, "rounds": 3}}','de5bd3814f9ca3d88a793d63dcbff9ebadfe72daf55fd24391f26e25f55b9a18',NULL);
INSERT INTO "sessions" VALUES('d692acc64c169811','A test (2)','cut-and-choose','{"title": "A test (2)", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}','4e0a99f1ea58383abe97e3daadfb2d9130d22d5781401f0fd49f2f5d2986ae97','2026-12-19T19:50:35.587Z','running',NULL,NULL,NULL,NULL);
CREATE TABLE studies (
	id TEXT NOT NULL, 
	title TEXT NOT NULL, 
	source TEXT NOT NULL, 
	created TEXT NOT NULL, 
	simulated BOOLEAN NOT NULL, 
	paused BOOLEAN NOT NULL, 
	busy BOOLEAN NOT NULL, 
	clock DOUBLE NOT NULL, 
	ticked DOUBLE NOT NULL, 
	tally JSON NOT NULL, 
	last_cohort INTEGER NOT NULL, 
	last_group INTEGER NOT NULL, 
	CONSTRAINT pk_studies PRIMARY KEY (id)
);
INSERT INTO "studies" VALUES('e8b07b4841e1c391','A test','title = "A test"
seed = 1
consent = "Do you agree?"
treatments = [{"name" = "pair", "protocol" = "cut-and-choose", "rotate_seats" = false}]
valuations = {"listed" = [{"family" = "steps", "heights" = [3, 1]}, {"family" = "steps", "heights" = [1, 3]}], "keep" = true}
payment = {"currency" = "EUR", "show_up_fee" = 2.5, "per_point" = 0.015}
codes = {"completed" = "COMPLETED", "unmatched" = "UNMATCHED", "stopped" = "STOPPED", "dropped" = "DROPPED", "failed_quiz" = "FAILED_QUIZ", "declined" = "DECLINED", "full" = "FULL"}
limits = {"reading" = 5000, "briefing" = 5000, "answer" = 5000, "review" = 5000, "questionnaire" = 5000, "lobby" = 1000, "grace" = 600, "division" = 50000}
periods = 2
recruitment = "lab"
questionnaire = [{"name" = "comments", "question" = "Anything else?", "required" = false}]
','2026-12-19T19:50:35.118Z',0,0,1,1.85355377197265625e+00,1.79770983600802946094e+09,'[2]',1,2);
CREATE TABLE study_cohorts (
	study_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	arm INTEGER NOT NULL, 
	size INTEGER NOT NULL, 
	period INTEGER NOT NULL, 
	stopped BOOLEAN NOT NULL, 
	CONSTRAINT pk_study_cohorts PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_study_cohorts_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_cohorts" VALUES('e8b07b4841e1c391',1,0,2,2,0);
CREATE TABLE study_groups (
	study_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	cohort INTEGER NOT NULL, 
	period INTEGER NOT NULL, 
	treatment INTEGER NOT NULL, 
	places JSON NOT NULL, 
	session_id TEXT NOT NULL, 
	open BOOLEAN NOT NULL, 
	abandoned BOOLEAN NOT NULL, 
	CONSTRAINT pk_study_groups PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_study_groups_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_groups" VALUES('e8b07b4841e1c391',1,1,1,0,'[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 215630897873499, "tenths": 495}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4229211519988752, "tenths": 835}]','c7edaa224c551a53',0,0);
INSERT INTO "study_groups" VALUES('e8b07b4841e1c391',2,1,2,0,'[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 1372863812910544, "tenths": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4468711000898835, "tenths": null}]','d692acc64c169811',1,0);
CREATE TABLE study_identities (
	study_id TEXT NOT NULL, 
	participant INTEGER NOT NULL, 
	handle TEXT NOT NULL, 
	browser_hash TEXT NOT NULL, 
	recruitment_id TEXT, 
	submission_id TEXT, 
	listing_id TEXT, 
	CONSTRAINT pk_study_identities PRIMARY KEY (study_id, participant), 
	CONSTRAINT uq_study_identities_study_id_handle UNIQUE (study_id, handle), 
	CONSTRAINT fk_study_identities_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_identities" VALUES('e8b07b4841e1c391',1,'lab:desk 1','95ca0ba0cc3be178abb30d8acf69c66238c744d485dfad76040532bc1f010ed8','desk 1',NULL,NULL);
INSERT INTO "study_identities" VALUES('e8b07b4841e1c391',2,'lab:desk 2','c71a7e328613541fef85f2de125ea7397f1b38e1bdb19a92f09bae0c92425e31','desk 2',NULL,NULL);
INSERT INTO "study_identities" VALUES('e8b07b4841e1c391',3,'lab:desk 3','996d84d9d39617db33fd7efd817ece47d113c37c621a38ca08f7f9ba7c85cbc8','desk 3',NULL,NULL);
INSERT INTO "study_identities" VALUES('e8b07b4841e1c391',4,'lab:desk 4','6d6bd416d3868a10df2e5347c3ae656a112fb407661b147715fc5849f020dcf1','desk 4',NULL,NULL);
CREATE TABLE study_participants (
	study_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	tries INTEGER NOT NULL, 
	period INTEGER NOT NULL, 
	tenths INTEGER NOT NULL, 
	platform TEXT NOT NULL, 
	consented TEXT NOT NULL, 
	stage TEXT NOT NULL, 
	since DOUBLE NOT NULL, 
	seen DOUBLE NOT NULL, 
	cohort INTEGER, 
	slot INTEGER, 
	group_number INTEGER, 
	ended TEXT, 
	roll_call TEXT, 
	outcome TEXT, 
	reason TEXT, 
	CONSTRAINT pk_study_participants PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_study_participants_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_participants" VALUES('e8b07b4841e1c391',1,1,2,835,'lab','2026-12-19T19:50:35.166Z','playing',1.43067884445190429687e+00,1.74454569816589355468e+00,1,1,2,NULL,NULL,NULL,NULL);
INSERT INTO "study_participants" VALUES('e8b07b4841e1c391',2,1,2,495,'lab','2026-12-19T19:50:35.208Z','playing',1.43067884445190429687e+00,1.74454569816589355468e+00,1,0,2,NULL,NULL,NULL,NULL);
INSERT INTO "study_participants" VALUES('e8b07b4841e1c391',3,1,0,0,'lab','2026-12-19T19:50:35.951Z','lobby',1.80765533447265625e+00,1.80765533447265625e+00,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO "study_participants" VALUES('e8b07b4841e1c391',4,0,0,0,'lab','2026-12-19T19:50:36.000Z','reading',1.84343934059143066406e+00,1.84343934059143066406e+00,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE study_responses (
	study_id TEXT NOT NULL, 
	participant INTEGER NOT NULL, 
	turn INTEGER NOT NULL, 
	form TEXT NOT NULL, 
	session_number INTEGER, 
	answers JSON NOT NULL, 
	CONSTRAINT pk_study_responses PRIMARY KEY (study_id, participant, form, turn), 
	CONSTRAINT fk_study_responses_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_responses" VALUES('e8b07b4841e1c391',1,1,'quiz',NULL,'[]');
INSERT INTO "study_responses" VALUES('e8b07b4841e1c391',2,1,'quiz',NULL,'[]');
INSERT INTO "study_responses" VALUES('e8b07b4841e1c391',3,1,'quiz',NULL,'[]');
CREATE INDEX ix_sessions_created ON sessions (created);
CREATE INDEX ix_sessions_driver ON sessions (driver);
CREATE INDEX ix_sessions_status_created ON sessions (status, created);
CREATE INDEX ix_seats_mqtt_client ON seats (mqtt_client);
CREATE INDEX ix_study_participants_study_id_stage ON study_participants (study_id, stage);
CREATE INDEX ix_study_groups_study_id_open ON study_groups (study_id, open);
COMMIT;
