BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0005');
CREATE TABLE allocations (
	session_id TEXT NOT NULL, 
	piece_start DOUBLE NOT NULL, 
	piece_end DOUBLE NOT NULL, 
	seat TEXT NOT NULL, 
	share_value DOUBLE, 
	CONSTRAINT pk_allocations PRIMARY KEY (session_id, piece_start), 
	CONSTRAINT fk_allocations_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "allocations" VALUES('5470dcf52b2a2b1b',0.0,3.33333333333333314829e-01,'p0',8.33333333333333259318e-01);
INSERT INTO "allocations" VALUES('5470dcf52b2a2b1b',3.33333333333333314829e-01,6.66666666666666629659e-01,'p1',8.33333333333333259318e-01);
INSERT INTO "allocations" VALUES('5470dcf52b2a2b1b',6.66666666666666629659e-01,1.0,'p2',8.33333333333333259318e-01);
INSERT INTO "allocations" VALUES('856c087327f00798',0.0,0.5,'Ana',1.0);
INSERT INTO "allocations" VALUES('856c087327f00798',0.5,1.0,'Ben',1.0);
INSERT INTO "allocations" VALUES('9ca481066353dfd9',0.0,0.5,'Ana',1.0);
INSERT INTO "allocations" VALUES('9ca481066353dfd9',0.5,1.0,'Ben',1.0);
INSERT INTO "allocations" VALUES('06e362837274d5fc',0.0,0.33,'Player 1',NULL);
INSERT INTO "allocations" VALUES('06e362837274d5fc',0.33,1.0,'Player 2',0.84);
CREATE TABLE events (
	session_id TEXT NOT NULL, 
	seq INTEGER NOT NULL, 
	type TEXT NOT NULL, 
	line TEXT NOT NULL, 
	CONSTRAINT pk_events PRIMARY KEY (session_id, seq), 
	CONSTRAINT fk_events_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "events" VALUES('2a71ac2544e059a7',0,'header','{"format":"ripplecut-transcript","version":1,"session":"2a71ac2544e059a7","created":"2026-12-20T03:12:27.734Z","protocol_version":1,"title":"Søhus","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":275185226254185,"sealed":true,"negotiate":true,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":"2027-07-03","end":"2027-07-31","cells":4},"query_budget":null,"symmetric":false,"breaks":[],"hash":"bbf4366127400cd69aa6735e910ebe80bebdfeb712e37557fd359d0651e8d873"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',1,'join','{"seq":1,"time":"2026-12-20T03:12:27.791Z","type":"join","seat":"Åse","resolution":0.0,"hash":"160ea69fe1ad2ed4c53f08818010619e78ed461655a8b7caadcbbbb95fce2b29"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',2,'ask','{"seq":2,"time":"2026-12-20T03:12:27.791Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Åse","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Åse","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Åse","kind":"eval","start":0.75,"end":1.0}],"hash":"76eb1ccfc743ba74a4e2bf6533b6285337f754588d4b5e3ae7f4c301a72ac9f5"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',3,'answer','{"seq":3,"time":"2026-12-20T03:12:27.806Z","type":"answer","seat":"Åse","id":1,"value":0.5555555555555556,"hash":"21be91385cef3ce1cd8c564ee5864bdd105704b31236d7390704126c783bef01"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',4,'answer','{"seq":4,"time":"2026-12-20T03:12:27.807Z","type":"answer","seat":"Åse","id":2,"value":0.3333333333333333,"hash":"30fef492e053494ec2ac88a096ff5be660b626745b46034819f97241e85be950"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',5,'answer','{"seq":5,"time":"2026-12-20T03:12:27.807Z","type":"answer","seat":"Åse","id":3,"value":0.1111111111111111,"hash":"40d186ad6c86cf234c1adf5db8ed81430a235078e2ca65ba4877112f072209cf"}');
INSERT INTO "events" VALUES('2a71ac2544e059a7',6,'answer','{"seq":6,"time":"2026-12-20T03:12:27.807Z","type":"answer","seat":"Åse","id":4,"value":0.0,"hash":"fc4de9c9e9517bf0f5bf77a1e08f895f45ef53e28c4da24e736505bb04c81d53"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',0,'header','{"format":"ripplecut-transcript","version":1,"session":"5470dcf52b2a2b1b","created":"2026-12-20T03:12:27.845Z","protocol_version":1,"title":"Boat","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":276454220799092,"negotiate":true,"seats":[{"name":"p0"},{"name":"p1"},{"name":"p2"}],"cake":{"start":"2027-07-03","end":"2027-08-14","cells":6},"query_budget":null,"symmetric":false,"breaks":[],"hash":"f9aed2c8dfdc717228e550dee26c7ab29fdbfe5ae30cfea055790d595d76feba"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',1,'join','{"seq":1,"time":"2026-12-20T03:12:27.851Z","type":"join","seat":"p0","resolution":0.0,"hash":"9bc86c246fef9c1b0d55d1bbe7ef0f37846ed9eb8fbb6a3c8604a140d9926a6a"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',2,'ask','{"seq":2,"time":"2026-12-20T03:12:27.852Z","type":"ask","round":1,"queries":[{"id":1,"seat":"p0","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":2,"seat":"p0","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":3,"seat":"p0","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":4,"seat":"p0","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":5,"seat":"p0","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":6,"seat":"p0","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"3b5c363f3c68c1af2afe151682185a9c5d5e8419278c122efdd445152458efdf"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',3,'answer','{"seq":3,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":1,"value":0.5,"hash":"f5d92ef74e0823161748de8a8a028da45fcf8161fafa0e508679f4d999f64fd9"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',4,'answer','{"seq":4,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":2,"value":0.3333333333333333,"hash":"745c6b5129f44c9664733d2885c7ca8820e82cdfcd08bbc59cfde9aaafdd035d"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',5,'answer','{"seq":5,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":3,"value":0.08333333333333333,"hash":"ac9ee4dc337401ee3988ed698a75b57d26f86e220aa79f934799995afe24213c"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',6,'answer','{"seq":6,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":4,"value":0.08333333333333333,"hash":"3a0b7274bef035c34903c3d19d290dce08f47cc4fb7c647197d074b8d708ae8e"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',7,'answer','{"seq":7,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":5,"value":0.0,"hash":"0abbad4999c990c93683e2cf1ff50aac8c7767d419001881b967ab818313054b"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',8,'answer','{"seq":8,"time":"2026-12-20T03:12:27.863Z","type":"answer","seat":"p0","id":6,"value":0.0,"hash":"4e61774441c6370eee6083a6d47413840332e0afea8a0a45ec2ce74ce0f7ca0d"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',9,'join','{"seq":9,"time":"2026-12-20T03:12:27.907Z","type":"join","seat":"p1","resolution":0.0,"hash":"de1db7f0a50587c2c72b01dd7ede3d977a15451fe3fe0d617e75a9efad994dbe"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',10,'ask','{"seq":10,"time":"2026-12-20T03:12:27.908Z","type":"ask","round":1,"queries":[{"id":7,"seat":"p1","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":8,"seat":"p1","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":9,"seat":"p1","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":10,"seat":"p1","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":11,"seat":"p1","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":12,"seat":"p1","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"540be66451a9b142ee52f3543f2fc79bd89a190da479eb79282ed37b087fe9cb"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',11,'answer','{"seq":11,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":7,"value":0.08333333333333333,"hash":"616f8f268b76e47b0c2de37cfbbe6a9ca31fde1006334dad9ba4b5347d5a4999"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',12,'answer','{"seq":12,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":8,"value":0.08333333333333333,"hash":"62f92c189e9e333e5e951050b4e2177bab8306f880a314dfdc0282d9116679f6"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',13,'answer','{"seq":13,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":9,"value":0.5,"hash":"8bc8c43f1b010ef8606ec5d84509943449da4e981d9178101b45266d8aa752bd"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',14,'answer','{"seq":14,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":10,"value":0.3333333333333333,"hash":"a44aea8a62de00360fdc27dea51344685fb13c2843058b9808b66e9c92aeda90"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',15,'answer','{"seq":15,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":11,"value":0.0,"hash":"93d91ef2acaecee6be48ba8161d0ae2c82b154c868a4a280980388cd9f5ca375"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',16,'answer','{"seq":16,"time":"2026-12-20T03:12:27.910Z","type":"answer","seat":"p1","id":12,"value":0.0,"hash":"5d9290e0c74e3642529bd747b56bf7225b4b11fddf6ee8a5876df91e97ea0165"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',17,'join','{"seq":17,"time":"2026-12-20T03:12:27.931Z","type":"join","seat":"p2","resolution":0.0,"hash":"c5180295ce4a46c117f4f2747ca0585e164df94ebc3da5d3295cbb8e37f690f7"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',18,'ask','{"seq":18,"time":"2026-12-20T03:12:27.936Z","type":"ask","round":1,"queries":[{"id":13,"seat":"p2","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":14,"seat":"p2","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":15,"seat":"p2","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":16,"seat":"p2","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":17,"seat":"p2","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":18,"seat":"p2","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"cb39f45e34f7ffdae777b106cfda97f19015528fe569111d1ea5dfc780d19fe9"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',19,'answer','{"seq":19,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":13,"value":0.0,"hash":"24b0393140e53c0002c92ee220b3552fcc60d30acdaeddada493599bd1084b86"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',20,'answer','{"seq":20,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":14,"value":0.0,"hash":"06f7d1c3c342c43f067d3a9364565c6c71f19ec1dbd896dc298fc4f67d982f99"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',21,'answer','{"seq":21,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":15,"value":0.08333333333333333,"hash":"afe2583409a4fbb59f48b2f071f46564f6010ec05049d4f48feebe83a714bf25"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',22,'answer','{"seq":22,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":16,"value":0.08333333333333333,"hash":"a8419eeb3ce15999434760367490e5b59f2548364105606bab60738dd171537b"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',23,'answer','{"seq":23,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":17,"value":0.5,"hash":"84fe18292a8153b751e880784301e72b738cade41c036ce67c2aca22858edd59"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',24,'answer','{"seq":24,"time":"2026-12-20T03:12:27.940Z","type":"answer","seat":"p2","id":18,"value":0.3333333333333333,"hash":"fcd83ed608cee0ee52a3dbf57f91c96fd92289dcb00f406bcd1ae39a33c777ed"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',25,'start','{"seq":25,"time":"2026-12-20T03:12:27.940Z","type":"start","seats":["p0","p1","p2"],"precision":1e-6,"hash":"88557e9ef15fcadd64eba4bb80de135604843d1ca59bdb80b76b6b41feca297b"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',26,'plan','{"seq":26,"time":"2026-12-20T03:12:29.640Z","type":"plan","order":[0,0,1,1,2,2],"numbers":[1.0,0.0,0.0,0.0,0.8333333333333333],"hash":"5b1674cba15952fd7719617464e815ea3623a3722a9fa4a7d2e7f7f150aae248"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',27,'result','{"seq":27,"time":"2026-12-20T03:12:29.641Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["p0","p1","p2"],"allocation":[{"seat":"p0","pieces":[[0.0,0.3333333333333333]],"value":0.8333333333333333},{"seat":"p1","pieces":[[0.3333333333333333,0.6666666666666666]],"value":0.8333333333333333},{"seat":"p2","pieces":[[0.6666666666666666,1.0]],"value":0.8333333333333333}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.5,"egalitarian":0.8333333333333333,"nash":0.8333333333333333},"values":{"p0":{"p0":0.8333333333333333,"p1":0.16666666666666666,"p2":0.0},"p1":{"p0":0.16666666666666666,"p1":0.8333333333333333,"p2":0.0},"p2":{"p0":0.0,"p1":0.16666666666666666,"p2":0.8333333333333333}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":0.8333333333333333},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":18,"rounds":1},"unallocated":[],"revision":0},"hash":"25b097c8e47144c1beb3bc806b95e83b074bd3b6fe4834fe250f722434e29aff"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',28,'offer','{"seq":28,"time":"2026-12-20T03:12:29.677Z","type":"offer","offer":1,"seat":"p0","shares":{"p0":[[0.0,0.16666666666666666],[0.3333333333333333,0.5]],"p1":[[0.16666666666666666,0.3333333333333333],[0.5,0.6666666666666666]]},"note":"Swap?","key":"a1","hash":"0ff40c35d7be6ec0286d044fca0215083087dac712bb3eed8c33bddc04d0af0e"}');
INSERT INTO "events" VALUES('5470dcf52b2a2b1b',29,'offer','{"seq":29,"time":"2026-12-20T03:12:29.679Z","type":"offer","offer":2,"seat":"p2","shares":{"p1":[[0.3333333333333333,0.5],[0.8333333333333334,1.0]],"p2":[[0.5,0.8333333333333334]]},"key":"c1","hash":"3f4bc36de42b9ee56de48460e20e152a857e530e52454809e37fc5009e3090df"}');
INSERT INTO "events" VALUES('856c087327f00798',0,'header','{"format":"ripplecut-transcript","version":1,"session":"856c087327f00798","created":"2026-12-20T03:12:29.721Z","protocol_version":1,"title":"House","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":94672308661714,"sealed":true,"negotiate":true,"seats":[{"name":"Ana"},{"name":"Ben"}],"cake":{"start":"2027-07-03T16:00","end":"2027-07-31T16:00","cells":4,"timezone":"Europe/Berlin"},"query_budget":null,"symmetric":false,"breaks":[],"hash":"93ab0e0c9c7eac07e6dda3459eea91c5bc34d1ad249dc7af83717d8a01dd74b3"}');
INSERT INTO "events" VALUES('856c087327f00798',1,'join','{"seq":1,"time":"2026-12-20T03:12:29.752Z","type":"join","seat":"Ana","resolution":0.0,"hash":"129d5642da22e9b68dc3ce2de029d3fbef59f515929fb67b4e731bcd00276d1f"}');
INSERT INTO "events" VALUES('856c087327f00798',2,'ask','{"seq":2,"time":"2026-12-20T03:12:29.752Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Ana","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Ana","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Ana","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Ana","kind":"eval","start":0.75,"end":1.0}],"hash":"26f913f26648d92e5a5e3d6ecc384c4c66e67675f0087faf7bcf534d379997ac"}');
INSERT INTO "events" VALUES('856c087327f00798',3,'answer','{"seq":3,"time":"2026-12-20T03:12:29.755Z","type":"answer","seat":"Ana","id":1,"value":0.5,"hash":"aae370dedb5fe11a660960ad800eff0887a1e9a3333760cb66a88e631742f5a3"}');
INSERT INTO "events" VALUES('856c087327f00798',4,'answer','{"seq":4,"time":"2026-12-20T03:12:29.755Z","type":"answer","seat":"Ana","id":2,"value":0.5,"hash":"288bcd31e39ff19d9f1fcbaaf9bb2999391c66289f4d7badd4a4a2b8c61c67f4"}');
INSERT INTO "events" VALUES('856c087327f00798',5,'answer','{"seq":5,"time":"2026-12-20T03:12:29.755Z","type":"answer","seat":"Ana","id":3,"value":0.0,"hash":"a513ac5e797d9489b415fb0c685b89a1b28f2026625632016d56dbfad4738593"}');
INSERT INTO "events" VALUES('856c087327f00798',6,'answer','{"seq":6,"time":"2026-12-20T03:12:29.755Z","type":"answer","seat":"Ana","id":4,"value":0.0,"hash":"18b44d6c172d62192dd41cbe6a37b72d1290fa472bb5f75bdd08c3181a00e131"}');
INSERT INTO "events" VALUES('856c087327f00798',7,'join','{"seq":7,"time":"2026-12-20T03:12:29.762Z","type":"join","seat":"Ben","resolution":0.0,"hash":"cd3b1d9b794857adf7c699442bc7e1cf5193fc6551988930b7cb0ec461b1a868"}');
INSERT INTO "events" VALUES('856c087327f00798',8,'ask','{"seq":8,"time":"2026-12-20T03:12:29.762Z","type":"ask","round":1,"queries":[{"id":5,"seat":"Ben","kind":"eval","start":0.0,"end":0.25},{"id":6,"seat":"Ben","kind":"eval","start":0.25,"end":0.5},{"id":7,"seat":"Ben","kind":"eval","start":0.5,"end":0.75},{"id":8,"seat":"Ben","kind":"eval","start":0.75,"end":1.0}],"hash":"0d9cbdab096c0994c7e205b05acca3fd1d1b27bf7db7c42d4eba4eb39c543e7a"}');
INSERT INTO "events" VALUES('856c087327f00798',9,'answer','{"seq":9,"time":"2026-12-20T03:12:29.767Z","type":"answer","seat":"Ben","id":5,"value":0.0,"hash":"b15836e0bf072b6b71a6472d610a6c32b1d367b74b480195b7a1044ccbfc5b4b"}');
INSERT INTO "events" VALUES('856c087327f00798',10,'answer','{"seq":10,"time":"2026-12-20T03:12:29.767Z","type":"answer","seat":"Ben","id":6,"value":0.0,"hash":"189f0a6ea1e89bf99ff6638d0ee0574899c99a3e2a8b547cb841fb14472501c2"}');
INSERT INTO "events" VALUES('856c087327f00798',11,'answer','{"seq":11,"time":"2026-12-20T03:12:29.767Z","type":"answer","seat":"Ben","id":7,"value":0.5,"hash":"202c85cdc07ab27829aef0bbddc4aef618578864686f2d4dba33021a0105ca5f"}');
INSERT INTO "events" VALUES('856c087327f00798',12,'answer','{"seq":12,"time":"2026-12-20T03:12:29.767Z","type":"answer","seat":"Ben","id":8,"value":0.5,"hash":"22d43fa2f9a4726798e17773ee49b179c259b8a60088945316964b976bb0c15d"}');
INSERT INTO "events" VALUES('856c087327f00798',13,'start','{"seq":13,"time":"2026-12-20T03:12:29.768Z","type":"start","seats":["Ana","Ben"],"precision":1e-6,"hash":"3816811f2066ae85eddd5138b150e6b53e745741ed59f0dc5ed00a893c0336fc"}');
INSERT INTO "events" VALUES('856c087327f00798',14,'plan','{"seq":14,"time":"2026-12-20T03:12:29.781Z","type":"plan","order":[0,0,1,1],"numbers":[1.0,0.0,0.0,0.0,1.0],"hash":"8abb5a8598c231841143f580ea9ab08ac553851c2cf65e2f1f8ca115e3515cd6"}');
INSERT INTO "events" VALUES('856c087327f00798',15,'result','{"seq":15,"time":"2026-12-20T03:12:29.782Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["Ana","Ben"],"allocation":[{"seat":"Ana","pieces":[[0.0,0.5]],"value":1.0},{"seat":"Ben","pieces":[[0.5,1.0]],"value":1.0}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.0,"egalitarian":1.0,"nash":1.0},"values":{"Ana":{"Ana":1.0,"Ben":0.0},"Ben":{"Ana":0.0,"Ben":1.0}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":1.0},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":8,"rounds":1},"unallocated":[],"revision":0},"hash":"d471f525b6992785aca7524438834e7a8186b04d071ede8add54eee4d3c143af"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',0,'header','{"format":"ripplecut-transcript","version":1,"session":"9ca481066353dfd9","created":"2026-12-20T03:12:30.052Z","protocol_version":1,"title":"Poll","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":18110185949168,"sealed":true,"negotiate":true,"seats":[{"name":"Ana","bot":true},{"name":"Ben","bot":true}],"cake":{"start":"2027-07-03","end":"2027-07-31","cells":4},"query_budget":null,"symmetric":false,"breaks":[],"hash":"ebbebdc8c446bd5970a8cc20f5c28c554362e628e7c49a6655b8c98ecb1e280c"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',1,'join','{"seq":1,"time":"2026-12-20T03:12:30.057Z","type":"join","seat":"Ana","resolution":0.0,"hash":"aeb3c1c2541199d783a809200d3ed14f4aea677a2bd024785f3b80fb48c89025"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',2,'join','{"seq":2,"time":"2026-12-20T03:12:30.057Z","type":"join","seat":"Ben","resolution":0.0,"hash":"fe127a64d62bb011b85b3be94c5ff9394819445969449fbc0572e9f35a20d159"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',3,'ask','{"seq":3,"time":"2026-12-20T03:12:30.057Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Ana","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Ana","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Ana","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Ana","kind":"eval","start":0.75,"end":1.0}],"hash":"5c075a4546ecd2ac612dd4da3c34ec4624901abf3e0e72c9c37b255f92b6ca9e"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',4,'ask','{"seq":4,"time":"2026-12-20T03:12:30.057Z","type":"ask","round":1,"queries":[{"id":5,"seat":"Ben","kind":"eval","start":0.0,"end":0.25},{"id":6,"seat":"Ben","kind":"eval","start":0.25,"end":0.5},{"id":7,"seat":"Ben","kind":"eval","start":0.5,"end":0.75},{"id":8,"seat":"Ben","kind":"eval","start":0.75,"end":1.0}],"hash":"07fa871725f41ab12656075260f8afb7cac36deb42e1f042a7bf66eeeaa37209"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',5,'answer','{"seq":5,"time":"2026-12-20T03:12:30.061Z","type":"answer","seat":"Ana","id":1,"value":0.5,"hash":"1048491d4aca9e91f0b86eb4b562b4cfd2945122564ddca0d1b121342a362eea"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',6,'answer','{"seq":6,"time":"2026-12-20T03:12:30.061Z","type":"answer","seat":"Ben","id":5,"value":0.0,"hash":"de3b074d4a0b4fedd18551cc31cdbf2a2b48366db3eec00b561bd5b930271ad1"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',7,'answer','{"seq":7,"time":"2026-12-20T03:12:30.065Z","type":"answer","seat":"Ana","id":2,"value":0.5,"hash":"055182c17fe839225f06ce994fcc5626074dd3d9c7e42c3be4968b5abde36da3"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',8,'answer','{"seq":8,"time":"2026-12-20T03:12:30.065Z","type":"answer","seat":"Ben","id":6,"value":0.0,"hash":"dd1c4a5794af0719d4d9a35fd5e7ba426d62addef4e6832d93dd7f99d37448d8"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',9,'answer','{"seq":9,"time":"2026-12-20T03:12:30.068Z","type":"answer","seat":"Ana","id":3,"value":0.0,"hash":"ea0885b3b09275ea4c08a1d618abdcb92b5dea004f507c37f9dfa31a19b7c5ef"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',10,'answer','{"seq":10,"time":"2026-12-20T03:12:30.069Z","type":"answer","seat":"Ben","id":7,"value":0.5,"hash":"c3bdd212b3d72839e130d7a14473abdb64960934c84e283bb927132cee228984"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',11,'answer','{"seq":11,"time":"2026-12-20T03:12:30.070Z","type":"answer","seat":"Ana","id":4,"value":0.0,"hash":"5825684a353df46effc1498f94bed8eb798e76363dd521b218e05ff8a37357f1"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',12,'answer','{"seq":12,"time":"2026-12-20T03:12:30.070Z","type":"answer","seat":"Ben","id":8,"value":0.5,"hash":"1dd0a91b00b13ec3e05d58f1f7926b9d4ff3ef9612e8f897d08ad5923c34ff83"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',13,'start','{"seq":13,"time":"2026-12-20T03:12:30.070Z","type":"start","seats":["Ana","Ben"],"precision":1e-6,"hash":"244e6a0443c3cbdf541ce1fe5ca0e0867ef183137241f0c1df10dd96b7773f40"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',14,'plan','{"seq":14,"time":"2026-12-20T03:12:30.077Z","type":"plan","order":[0,0,1,1],"numbers":[1.0,0.0,0.0,0.0,1.0],"hash":"bed5a0b3cf889aa9808e0835a1914806b1defbc27fce6c5a3c82695cdd8c0ec2"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',15,'result','{"seq":15,"time":"2026-12-20T03:12:30.078Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["Ana","Ben"],"allocation":[{"seat":"Ana","pieces":[[0.0,0.5]],"value":1.0},{"seat":"Ben","pieces":[[0.5,1.0]],"value":1.0}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.0,"egalitarian":1.0,"nash":1.0},"values":{"Ana":{"Ana":1.0,"Ben":0.0},"Ben":{"Ana":0.0,"Ben":1.0}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":1.0},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":8,"rounds":1},"unallocated":[],"revision":0},"hash":"8748003011bed5e6652e5996dd4cc1ae99cdfd7b23f2f1538c60490a31b3cfec"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',16,'verdict','{"seq":16,"time":"2026-12-20T03:12:30.080Z","type":"verdict","seat":"Ana","verdict":"accept","hash":"66ec18aaa2772cd84de20e508953065f97aa32f0228409ef0e65144a3bddf484"}');
INSERT INTO "events" VALUES('9ca481066353dfd9',17,'verdict','{"seq":17,"time":"2026-12-20T03:12:30.080Z","type":"verdict","seat":"Ben","verdict":"accept","hash":"87471d24bef7842f97358a00a87f3cd19ccc8d701f715bd41000fdd24b28dc7e"}');
INSERT INTO "events" VALUES('06e362837274d5fc',0,'header','{"format":"ripplecut-transcript","version":1,"session":"06e362837274d5fc","created":"2026-12-20T03:12:30.267Z","protocol_version":1,"title":"Two phases (1)","protocol":"cut-and-choose","precision":null,"audit":false,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","baseline":null,"retract":"round","seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"query_budget":null,"symmetric":false,"breaks":[],"options":{"moves":true},"hash":"0ef94021f9862371f87aa5dacb32f4b205c10a2fb0b9bf44ec81c5d87e731a11"}');
INSERT INTO "events" VALUES('06e362837274d5fc',1,'join','{"seq":1,"time":"2026-12-20T03:12:30.395Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"0fa34f86a970547c4c43535a89ecfe9cf27ac15416ec0dbba39e665b38d267e5"}');
INSERT INTO "events" VALUES('06e362837274d5fc',2,'join','{"seq":2,"time":"2026-12-20T03:12:30.395Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"5e1d85c7934101dc8b1fd2cda6b5b417010f3508df227a8c52705a57cb36a208"}');
INSERT INTO "events" VALUES('06e362837274d5fc',3,'start','{"seq":3,"time":"2026-12-20T03:12:30.395Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"59d061a1bcd3f99e93387c4be8f4678de5d54e9fdecb102410860dc8ec4db077"}');
INSERT INTO "events" VALUES('06e362837274d5fc',4,'ask','{"seq":4,"time":"2026-12-20T03:12:30.395Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"893334fe1231dcbcdb258f6842c2d4363aa33c41777b2c99cc44e3d16a34acfa"}');
INSERT INTO "events" VALUES('06e362837274d5fc',5,'answer','{"seq":5,"time":"2026-12-20T03:12:30.404Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"35fcf83b4881dae7995fadc4ab7c94892721b3b196534f56a20885cdfe2f5d7f"}');
INSERT INTO "events" VALUES('06e362837274d5fc',6,'ask','{"seq":6,"time":"2026-12-20T03:12:30.404Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"b549198a5f4ba5b7bbf2d10d4c3ef8c07a4cd9ec3b1b5148f0efebaae99585a8"}');
INSERT INTO "events" VALUES('06e362837274d5fc',7,'answer','{"seq":7,"time":"2026-12-20T03:12:30.407Z","type":"answer","seat":"Player 2","id":2,"value":0.16,"hash":"cf3d7762964edcc73e344b0b8aac28665672ee619c24806460197f011ceb4f51"}');
INSERT INTO "events" VALUES('06e362837274d5fc',8,'result','{"seq":8,"time":"2026-12-20T03:12:30.408Z","type":"result","status":"finished","result":{"protocol":"cut-and-choose","precision":0.02,"order":["Player 1","Player 2"],"allocation":[{"seat":"Player 1","pieces":[[0.0,0.33]],"value":null},{"seat":"Player 2","pieces":[[0.33,1.0]],"value":0.84}],"left":[],"certificate":{"promise":"envy-free","met":false,"gap":1.0,"uncertainty":0.01,"reason":"The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.","reason_code":"short_of_promise","wronged":["Player 1"],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":"consistent","witness":null,"max_envy":null,"envious":[],"proportional":null,"equitability":null,"pareto_optimal":null,"welfare":{"utilitarian":null,"egalitarian":null,"nash":null},"values":{"Player 1":{"Player 1":null,"Player 2":null},"Player 2":{"Player 1":0.16,"Player 2":0.84}},"stand_ins":[],"met_with_stand_ins":false},"explanation":"The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.","cost":{"queries":2,"rounds":2}},"hash":"a8dd8e14709b6c91c61646adb424806cf478957199196140337dc9d03d9dd18c"}');
INSERT INTO "events" VALUES('0f765cad7661d797',0,'header','{"format":"ripplecut-transcript","version":1,"session":"0f765cad7661d797","created":"2026-12-20T03:12:30.523Z","protocol_version":1,"title":"Two phases (2)","protocol":"cut-and-choose","precision":null,"audit":false,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","baseline":null,"retract":"round","seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"query_budget":null,"symmetric":false,"breaks":[],"options":{"moves":true},"hash":"8a1c092569ae75251fe6b29cf642b707c594ea0d37eba0b246c9612577cc232d"}');
INSERT INTO "events" VALUES('0f765cad7661d797',1,'join','{"seq":1,"time":"2026-12-20T03:12:30.563Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"eaf4107557009246faa7e699cb654d6402a29e0214d156d53494f5849ed31081"}');
INSERT INTO "events" VALUES('0f765cad7661d797',2,'join','{"seq":2,"time":"2026-12-20T03:12:30.575Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"ac1a04a6c701aaab5eb7cd46d0a310be886e97758e893a53e905fd94a12ec75f"}');
INSERT INTO "events" VALUES('0f765cad7661d797',3,'start','{"seq":3,"time":"2026-12-20T03:12:30.575Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"c68ec4439d18304b296cbc28c291446bf4f303d7dd856b49d17ec752b3a836f0"}');
INSERT INTO "events" VALUES('0f765cad7661d797',4,'ask','{"seq":4,"time":"2026-12-20T03:12:30.576Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"3a38b2be887af74fe2af51316a6aa396fb2c9cb7ab4a89af1ca97ff2cf2a677f"}');
INSERT INTO "events" VALUES('0f765cad7661d797',5,'answer','{"seq":5,"time":"2026-12-20T03:12:30.582Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"43c2f235a0628c6de89b0263e22bc41ad010d40a58d16401b8ef4f45dea8bb2e"}');
INSERT INTO "events" VALUES('0f765cad7661d797',6,'ask','{"seq":6,"time":"2026-12-20T03:12:30.582Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"ea688b1e4c3910857ae5027899b047b9ed73c594046788a1df3a35f8196151b9"}');
CREATE TABLE feeds (
	session_id TEXT NOT NULL, 
	owner_hash TEXT NOT NULL, 
	whose TEXT NOT NULL, 
	salt TEXT NOT NULL, 
	token_hash TEXT NOT NULL, 
	CONSTRAINT pk_feeds PRIMARY KEY (session_id, owner_hash, whose), 
	CONSTRAINT uq_feeds_token_hash UNIQUE (token_hash), 
	CONSTRAINT fk_feeds_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "feeds" VALUES('856c087327f00798','1c5aacae6671a43a4efc3e5e48e6afb738b4e4ba35afdbdcedbb6f169ab6b806','mine','751554825dffaa2622054ca1b36b5c024084b564b23fe31f','aa85bba72363a2c2d9cf44d50a85a0594e0b25a61dd4cd35da98ad2f1f9044c0');
INSERT INTO "feeds" VALUES('856c087327f00798','4855ccaa794cddc27d6462298d36618a8ee978f1e535bbddfc9a28e56b7249c3','all','335ef3eb21eb245f57a4d69c08871d0cd44140dd5c35271c','2918611959fa35a9e5bbc469f8bb9201af9942f412f18ef7eb1bf295d991a8d6');
CREATE TABLE group_links (
	session_id TEXT NOT NULL, 
	token_hash TEXT NOT NULL, 
	CONSTRAINT pk_group_links PRIMARY KEY (session_id), 
	CONSTRAINT uq_group_links_token_hash UNIQUE (token_hash), 
	CONSTRAINT fk_group_links_session_id FOREIGN KEY(session_id) REFERENCES sessions (id) ON DELETE CASCADE
);
INSERT INTO "group_links" VALUES('2a71ac2544e059a7','0bde1b0a6b270b307d7f3c0b3f95a21a9e827944a338004401806fc7017f7c62');
INSERT INTO "group_links" VALUES('856c087327f00798','a4a706153aa02a571a822bcc346a2b92ac103c011064cd24ef46ef7ebbe083a3');
INSERT INTO "group_links" VALUES('9ca481066353dfd9','52c999531bce34d3f47c085397bdcef44caae8edfe8ebd6f682450b1a71cb856');
CREATE TABLE keys (
	name TEXT NOT NULL, 
	value TEXT NOT NULL, 
	CONSTRAINT pk_keys PRIMARY KEY (name)
);
INSERT INTO "keys" VALUES('studies','9cb752818050f2519f9e8b9bcce3e21bdd82651a30d6e9bc88d63c14df27e47a');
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
INSERT INTO "seats" VALUES('2a71ac2544e059a7',0,'Åse','d4135502d4f987605c81ad8da0954e529650040142d342b28950c353ea9afdeb',NULL,NULL,1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('2a71ac2544e059a7',1,'Bo','c022882daabbba75340e1c3b37f06cbe423203cff2dce29c308d5fbfcaa6f41b',NULL,NULL,0,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('2a71ac2544e059a7',2,'Łukasz',NULL,NULL,NULL,0,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('5470dcf52b2a2b1b',0,'p0','2bf8a8678a2963e4e2629a91b50b1fd573f88b8408405e9ce27fe4e2c37444c4',NULL,NULL,1,'playing',6,NULL,NULL);
INSERT INTO "seats" VALUES('5470dcf52b2a2b1b',1,'p1','a04c3da6f0194d4f9f8e8b0e98b9955aef2b83b6c65c885382608da223413d18',NULL,NULL,1,'playing',6,NULL,NULL);
INSERT INTO "seats" VALUES('5470dcf52b2a2b1b',2,'p2','bc5705944b5bbfacc22da85daf71e948371b28a3749af1273ab4a992676b5509',NULL,NULL,1,'playing',6,NULL,NULL);
INSERT INTO "seats" VALUES('856c087327f00798',0,'Ana','1c5aacae6671a43a4efc3e5e48e6afb738b4e4ba35afdbdcedbb6f169ab6b806',NULL,NULL,1,'playing',4,NULL,NULL);
INSERT INTO "seats" VALUES('856c087327f00798',1,'Ben','3f362ede798552a6f617d56c5308079c16b289a7951b18034f57c9f1bea86522',NULL,NULL,1,'playing',4,NULL,NULL);
INSERT INTO "seats" VALUES('9ca481066353dfd9',0,'Ana',NULL,NULL,'{"valuation": {"family": "steps", "heights": [1, 1, 0, 0]}, "behaviour": "truthful", "noise": 0.02, "seed": null, "cannot": [], "known": {}, "step": 0.001}',1,'playing',4,'accept','');
INSERT INTO "seats" VALUES('9ca481066353dfd9',1,'Ben',NULL,NULL,'{"valuation": {"family": "steps", "heights": [0, 0, 1, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": null, "cannot": [], "known": {}, "step": 0.001}',1,'playing',4,'accept','');
INSERT INTO "seats" VALUES('06e362837274d5fc',0,'Player 1','f2055fa7bdd6a60a55ffc3825cb64469139d1b47200a97acb324eebf84f5e8a6',NULL,'{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 215630897873499, "cannot": [], "known": {}, "step": 0.001}',1,'playing',1,NULL,NULL);
INSERT INTO "seats" VALUES('06e362837274d5fc',1,'Player 2','bf892bfa344f75531943c93f13ac5b180ef7a30d4329311d0564978c104d6cb7',NULL,'{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4229211519988752, "cannot": [], "known": {}, "step": 0.001}',1,'playing',1,NULL,NULL);
INSERT INTO "seats" VALUES('0f765cad7661d797',0,'Player 1','098f62dcd02e6bf005cf84c23c4fb75aeb7132fc2e49aa8a7c8506609a742852',NULL,'{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 1372863812910544, "cannot": [], "known": {}, "step": 0.001}',1,'playing',0,NULL,NULL);
INSERT INTO "seats" VALUES('0f765cad7661d797',1,'Player 2','e97383a72c0ca511c399a3db99afbfbece7fa05044dfb02020943e949de8eb14',NULL,'{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4468711000898835, "cannot": [], "known": {}, "step": 0.001}',1,'playing',0,NULL,NULL);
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
	driver TEXT, wakes DOUBLE, trading BOOLEAN DEFAULT 0 NOT NULL, agreed BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT pk_sessions PRIMARY KEY (id), 
	CONSTRAINT fk_sessions_driver FOREIGN KEY(driver) REFERENCES servers (id) ON DELETE SET NULL
);
INSERT INTO "sessions" VALUES('2a71ac2544e059a7','Søhus','one-round','{"title": "S\u00f8hus", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 275185226254185, "sealed": true, "negotiate": true, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}, "query_budget": null, "symmetric": false, "breaks": []}','37587a3fd01d44a18188149856faf3ff3c33bfc48c8acfa490d85d15d0c0bde1','2026-12-20T03:12:27.734Z','waiting',NULL,NULL,NULL,NULL,NULL,0,0);
INSERT INTO "sessions" VALUES('5470dcf52b2a2b1b','Boat','one-round','{"title": "Boat", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 276454220799092, "negotiate": true, "seats": [{"name": "p0"}, {"name": "p1"}, {"name": "p2"}], "cake": {"start": "2027-07-03", "end": "2027-08-14", "cells": 6}, "query_budget": null, "symmetric": false, "breaks": []}','242bc5994a79ff843ec6e20983be7aa4f054f6d9626a6e1c3aa9b59a1113fbad','2026-12-20T03:12:27.845Z','finished',NULL,'{"protocol": "one-round", "precision": 1e-06, "order": ["p0", "p1", "p2"], "allocation": [{"seat": "p0", "pieces": [[0.0, 0.3333333333333333]], "value": 0.8333333333333333}, {"seat": "p1", "pieces": [[0.3333333333333333, 0.6666666666666666]], "value": 0.8333333333333333}, {"seat": "p2", "pieces": [[0.6666666666666666, 1.0]], "value": 0.8333333333333333}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.5, "egalitarian": 0.8333333333333333, "nash": 0.8333333333333333}, "values": {"p0": {"p0": 0.8333333333333333, "p1": 0.16666666666666666, "p2": 0.0}, "p1": {"p0": 0.16666666666666666, "p1": 0.8333333333333333, "p2": 0.0}, "p2": {"p0": 0.0, "p1": 0.16666666666666666, "p2": 0.8333333333333333}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 0.8333333333333333}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 18, "rounds": 1}, "unallocated": [], "revision": 0}','3f4bc36de42b9ee56de48460e20e152a857e530e52454809e37fc5009e3090df',NULL,NULL,1,0);
INSERT INTO "sessions" VALUES('856c087327f00798','House','one-round','{"title": "House", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 94672308661714, "sealed": true, "negotiate": true, "seats": [{"name": "Ana"}, {"name": "Ben"}], "cake": {"start": "2027-07-03T16:00", "end": "2027-07-31T16:00", "cells": 4, "timezone": "Europe/Berlin"}, "query_budget": null, "symmetric": false, "breaks": []}','4855ccaa794cddc27d6462298d36618a8ee978f1e535bbddfc9a28e56b7249c3','2026-12-20T03:12:29.721Z','finished',NULL,'{"protocol": "one-round", "precision": 1e-06, "order": ["Ana", "Ben"], "allocation": [{"seat": "Ana", "pieces": [[0.0, 0.5]], "value": 1.0}, {"seat": "Ben", "pieces": [[0.5, 1.0]], "value": 1.0}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.0, "egalitarian": 1.0, "nash": 1.0}, "values": {"Ana": {"Ana": 1.0, "Ben": 0.0}, "Ben": {"Ana": 0.0, "Ben": 1.0}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 1.0}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 8, "rounds": 1}, "unallocated": [], "revision": 0}','d471f525b6992785aca7524438834e7a8186b04d071ede8add54eee4d3c143af',NULL,NULL,1,0);
INSERT INTO "sessions" VALUES('9ca481066353dfd9','Poll','one-round','{"title": "Poll", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 18110185949168, "sealed": true, "negotiate": true, "seats": [{"name": "Ana", "bot": true}, {"name": "Ben", "bot": true}], "cake": {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}, "query_budget": null, "symmetric": false, "breaks": []}','357c927f249f74a8bb7e1a2e5eb3c477192814232aa6281c813a623e2438f8ff','2026-12-20T03:12:30.052Z','finished',NULL,'{"protocol": "one-round", "precision": 1e-06, "order": ["Ana", "Ben"], "allocation": [{"seat": "Ana", "pieces": [[0.0, 0.5]], "value": 1.0}, {"seat": "Ben", "pieces": [[0.5, 1.0]], "value": 1.0}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.0, "egalitarian": 1.0, "nash": 1.0}, "values": {"Ana": {"Ana": 1.0, "Ben": 0.0}, "Ben": {"Ana": 0.0, "Ben": 1.0}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 1.0}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 8, "rounds": 1}, "unallocated": [], "revision": 0}','87471d24bef7842f97358a00a87f3cd19ccc8d701f715bd41000fdd24b28dc7e',NULL,NULL,1,1);
INSERT INTO "sessions" VALUES('06e362837274d5fc','Two phases (1)','cut-and-choose','{"title": "Two phases (1)", "protocol": "cut-and-choose", "precision": null, "audit": false, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "baseline": null, "retract": "round", "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "query_budget": null, "symmetric": false, "breaks": [], "options": {"moves": true}}','42a3788c8735b144e79ce6fb0571509c74b6bb322b05c3c40f0fd55b952849ec','2026-12-20T03:12:30.267Z','finished',NULL,'{"protocol": "cut-and-choose", "precision": 0.02, "order": ["Player 1", "Player 2"], "allocation": [{"seat": "Player 1", "pieces": [[0.0, 0.33]], "value": null}, {"seat": "Player 2", "pieces": [[0.33, 1.0]], "value": 0.84}], "left": [], "certificate": {"promise": "envy-free", "met": false, "gap": 1.0, "uncertainty": 0.01, "reason": "The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.", "reason_code": "short_of_promise", "wronged": ["Player 1"], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": "consistent", "witness": null, "max_envy": null, "envious": [], "proportional": null, "equitability": null, "pareto_optimal": null, "welfare": {"utilitarian": null, "egalitarian": null, "nash": null}, "values": {"Player 1": {"Player 1": null, "Player 2": null}, "Player 2": {"Player 1": 0.16, "Player 2": 0.84}}, "stand_ins": [], "met_with_stand_ins": false}, "explanation": "The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.", "cost": {"queries": 2, "rounds": 2}}','a8dd8e14709b6c91c61646adb424806cf478957199196140337dc9d03d9dd18c',NULL,NULL,0,0);
INSERT INTO "sessions" VALUES('0f765cad7661d797','Two phases (2)','cut-and-choose','{"title": "Two phases (2)", "protocol": "cut-and-choose", "precision": null, "audit": false, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "baseline": null, "retract": "round", "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "query_budget": null, "symmetric": false, "breaks": [], "options": {"moves": true}}','f646459f126ff04bd3b478d42ecd20815a3f1688b7830056fd5bf5e4f538344a','2026-12-20T03:12:30.523Z','running',NULL,NULL,NULL,NULL,NULL,0,0);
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
INSERT INTO "studies" VALUES('50c3207accb1a865','Two phases','version = 2
title = "Two phases"
seed = 1
consent = "Do you agree?"

[valuations]
listed = [{ family = "steps", heights = [3, 1] }, { family = "steps", heights = [1, 3] }]
keep = true

[[phases]]
name = "practice"
paid = false
instructions = "Only **practice**."

[[phases]]
name = "informed"
show_valuations = true

[[treatments]]
name = "pair"
protocol = "cut-and-choose"
rotate_seats = false

[[quiz]]
question = "Two and two?"
choices = [3, 4]
answer = 4
hint = "Count again."

[[questionnaire]]
name = "comments"
question = "Anything else?"
required = false

[limits]
reading = 5000
briefing = 5000
answer = 5000
review = 5000
questionnaire = 5000
lobby = 1000
grace = 600
division = 50000

[payment]
currency = "EUR"
show_up_fee = 2.5
per_point = 0.02
drawn_periods = 1

[codes]
completed = "COMPLETED"
unmatched = "UNMATCHED"
stopped = "STOPPED"
dropped = "DROPPED"
failed_quiz = "FAILED_QUIZ"
declined = "DECLINED"
full = "FULL"
','2026-12-20T03:12:30.156Z',0,0,1,1.41808557510375976562e+00,1.79773635060699391368e+09,'[2]',1,2);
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
INSERT INTO "study_cohorts" VALUES('50c3207accb1a865',1,0,2,2,0);
CREATE TABLE study_groups (
	study_id TEXT NOT NULL, 
	number INTEGER NOT NULL, 
	cohort INTEGER NOT NULL, 
	period INTEGER NOT NULL, 
	treatment INTEGER NOT NULL, 
	places JSON NOT NULL, 
	session_id TEXT NOT NULL, 
	open BOOLEAN NOT NULL, 
	abandoned BOOLEAN NOT NULL, trading_since DOUBLE, 
	CONSTRAINT pk_study_groups PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_study_groups_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_groups" VALUES('50c3207accb1a865',1,1,1,0,'[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 215630897873499, "tenths": 495, "done_trading": false, "owed": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4229211519988752, "tenths": 835, "done_trading": false, "owed": null}]','06e362837274d5fc',0,0,NULL);
INSERT INTO "study_groups" VALUES('50c3207accb1a865',2,1,2,0,'[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 1372863812910544, "tenths": null, "done_trading": false, "owed": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4468711000898835, "tenths": null, "done_trading": false, "owed": null}]','0f765cad7661d797',1,0,NULL);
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
INSERT INTO "study_identities" VALUES('50c3207accb1a865',1,'prolific:desk 1','18a8f0b2e63bc99c1c448d9e7e5d36e2906a3240dc02658f6aae07b9bb3f0e82','desk 1',NULL,NULL);
INSERT INTO "study_identities" VALUES('50c3207accb1a865',2,'prolific:desk 2','bfc98a6cc19c3c87e5d9613aefe3aba92902d64489b5be22cce4a4b85a65138e','desk 2',NULL,NULL);
INSERT INTO "study_identities" VALUES('50c3207accb1a865',3,'prolific:desk 3','41a981858ac7ab3a3dc0a9be87803b4523a950ecd24b339bff503eb981cb37a6','desk 3',NULL,NULL);
INSERT INTO "study_identities" VALUES('50c3207accb1a865',4,'prolific:desk 4','64b8eb4c046242649120c4eef22866cef48fb36d2ac10f64b62243c7c3187f45','desk 4',NULL,NULL);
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
	reason TEXT, earnings JSON DEFAULT '[]' NOT NULL, browser_of INTEGER, 
	CONSTRAINT pk_study_participants PRIMARY KEY (study_id, number), 
	CONSTRAINT fk_study_participants_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
INSERT INTO "study_participants" VALUES('50c3207accb1a865',1,1,2,0,'prolific','2026-12-20T03:12:30.193Z','playing',1.3326435089111328125e+00,1.39837312698364257812e+00,1,1,2,NULL,NULL,NULL,NULL,'[]',NULL);
INSERT INTO "study_participants" VALUES('50c3207accb1a865',2,1,2,0,'prolific','2026-12-20T03:12:30.203Z','playing',1.3326435089111328125e+00,1.39837312698364257812e+00,1,0,2,NULL,NULL,NULL,NULL,'[]',NULL);
INSERT INTO "study_participants" VALUES('50c3207accb1a865',3,1,0,0,'prolific','2026-12-20T03:12:30.588Z','lobby',1.41186308860778808593e+00,1.41186308860778808593e+00,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'[]',NULL);
INSERT INTO "study_participants" VALUES('50c3207accb1a865',4,0,0,0,'prolific','2026-12-20T03:12:30.596Z','reading',1.40544676780700683593e+00,1.40544676780700683593e+00,NULL,NULL,NULL,NULL,NULL,NULL,NULL,'[]',NULL);
CREATE TABLE study_pictures (
	study_id TEXT NOT NULL, 
	name TEXT NOT NULL, 
	data BLOB NOT NULL, 
	CONSTRAINT pk_study_pictures PRIMARY KEY (study_id, name), 
	CONSTRAINT fk_study_pictures_study_id FOREIGN KEY(study_id) REFERENCES studies (id) ON DELETE CASCADE
);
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
INSERT INTO "study_responses" VALUES('50c3207accb1a865',1,1,'quiz',NULL,'[1]');
INSERT INTO "study_responses" VALUES('50c3207accb1a865',2,1,'quiz',NULL,'[1]');
INSERT INTO "study_responses" VALUES('50c3207accb1a865',3,1,'quiz',NULL,'[1]');
CREATE INDEX ix_sessions_created ON sessions (created);
CREATE INDEX ix_sessions_driver ON sessions (driver);
CREATE INDEX ix_sessions_status_created ON sessions (status, created);
CREATE INDEX ix_seats_mqtt_client ON seats (mqtt_client);
CREATE INDEX ix_study_participants_study_id_stage ON study_participants (study_id, stage);
CREATE INDEX ix_study_groups_study_id_open ON study_groups (study_id, open);
CREATE INDEX ix_sessions_wakes ON sessions (wakes);
COMMIT;
