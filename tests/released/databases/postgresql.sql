SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);
CREATE TABLE public.allocations (
    session_id text NOT NULL,
    piece_start double precision NOT NULL,
    piece_end double precision NOT NULL,
    seat text NOT NULL,
    share_value double precision
);
CREATE TABLE public.events (
    session_id text NOT NULL,
    seq integer NOT NULL,
    type text NOT NULL,
    line text NOT NULL
);
CREATE TABLE public.keys (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.seats (
    session_id text NOT NULL,
    "position" integer NOT NULL,
    name text NOT NULL,
    token_hash text,
    mqtt_client text,
    bot json,
    joined boolean NOT NULL,
    state text NOT NULL,
    answered integer NOT NULL,
    verdict text,
    comment text
);
CREATE TABLE public.servers (
    id text NOT NULL,
    seen timestamp with time zone NOT NULL
);
CREATE TABLE public.sessions (
    id text NOT NULL,
    title text NOT NULL,
    protocol text NOT NULL,
    settings json NOT NULL,
    host_token_hash text NOT NULL,
    created text NOT NULL,
    status text NOT NULL,
    reason text,
    result json,
    digest text,
    driver text
);
CREATE TABLE public.studies (
    id text NOT NULL,
    title text NOT NULL,
    source text NOT NULL,
    created text NOT NULL,
    simulated boolean NOT NULL,
    paused boolean NOT NULL,
    busy boolean NOT NULL,
    clock double precision NOT NULL,
    ticked double precision NOT NULL,
    tally json NOT NULL,
    last_cohort integer NOT NULL,
    last_group integer NOT NULL
);
CREATE TABLE public.study_cohorts (
    study_id text NOT NULL,
    number integer NOT NULL,
    arm integer NOT NULL,
    size integer NOT NULL,
    period integer NOT NULL,
    stopped boolean NOT NULL
);
CREATE TABLE public.study_groups (
    study_id text NOT NULL,
    number integer NOT NULL,
    cohort integer NOT NULL,
    period integer NOT NULL,
    treatment integer NOT NULL,
    places json NOT NULL,
    session_id text NOT NULL,
    open boolean NOT NULL,
    abandoned boolean NOT NULL
);
CREATE TABLE public.study_identities (
    study_id text NOT NULL,
    participant integer NOT NULL,
    handle text NOT NULL,
    browser_hash text NOT NULL,
    recruitment_id text,
    submission_id text,
    listing_id text
);
CREATE TABLE public.study_participants (
    study_id text NOT NULL,
    number integer NOT NULL,
    tries integer NOT NULL,
    period integer NOT NULL,
    tenths integer NOT NULL,
    platform text NOT NULL,
    consented text NOT NULL,
    stage text NOT NULL,
    since double precision NOT NULL,
    seen double precision NOT NULL,
    cohort integer,
    slot integer,
    group_number integer,
    ended text,
    roll_call text,
    outcome text,
    reason text
);
CREATE TABLE public.study_responses (
    study_id text NOT NULL,
    participant integer NOT NULL,
    turn integer NOT NULL,
    form text NOT NULL,
    session_number integer,
    answers json NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0002');
INSERT INTO public.allocations VALUES ('da8347d868c52fc0', 0.31, 1, 'Åse', 0.47000000000000003);
INSERT INTO public.allocations VALUES ('da8347d868c52fc0', 0, 0.2, 'Bo', 0.34);
INSERT INTO public.allocations VALUES ('da8347d868c52fc0', 0.2, 0.31, 'Łukasz', 0.35000000000000003);
INSERT INTO public.allocations VALUES ('b6b552e176c76871', 0, 0.33, 'Player 1', 0.5);
INSERT INTO public.allocations VALUES ('b6b552e176c76871', 0.33, 1, 'Player 2', 0.84);
INSERT INTO public.events VALUES ('48e85172d80f93a1', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"48e85172d80f93a1","created":"2026-12-19T19:50:28.636Z","protocol_version":1,"title":"Søhus","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":"2027-06-01","end":"2027-09-01"},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"812c8101ab96011763b8948b9d2084884dd2ab60462de8c7beb466c51f0d3351"}');
INSERT INTO public.events VALUES ('48e85172d80f93a1', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:28.658Z","type":"join","seat":"Åse","resolution":0.01,"hash":"d53282254dd59396b6b934013b8a9858273eb9014a4a20dc5a677ce3aef5ac99"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"e07815cb1b9a43be","created":"2026-12-19T19:50:28.980Z","protocol_version":1,"title":"","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"93f48c2b448f4533964b95a030257d72add379f7a7342b313662c6b9e36aa8ff"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:28.995Z","type":"join","seat":"Åse","resolution":0.01,"hash":"127194bd5e0f15f2daa94ee3c027195f5bf8589481d52c831c00f4a577af8bb4"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:29.005Z","type":"join","seat":"Bo","resolution":0.05,"hash":"81c4d057dbcf2828b5c5e03a75e526c4c174092f8347e5eaf38b1ad1caddc730"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:29.014Z","type":"join","seat":"Łukasz","resolution":0.0,"hash":"2d36f837754ea82ceb9f09901d2b6af81ee8cf68781943730ec8b041b845fdd0"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:29.014Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.1,"hash":"a43cf5907be33a9e297e0803bac2b8ca4cc0530b120384e79a9e3b601f342323"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:29.017Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":6,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"9cda4c48cc39e80b9bccbef2026f415e929c15fe219b2bbb9204ead728d51a6c"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:29.157Z","type":"answer","seat":"Åse","id":1,"value":0.63,"hash":"8d88422bd6e2340a90d536eecb7095858a0398165b5ec415384d2f0834001e70"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:29.158Z","type":"answer","seat":"Åse","id":2,"value":0.23,"hash":"08b5da5721a55017ed39401ee6d4e6bc3fb675677e6991f0cbd6311853cce2d5"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 8, 'answer', '{"seq":8,"time":"2026-12-19T19:50:29.158Z","type":"answer","seat":"Bo","id":3,"value":0.65,"hash":"17f23fd347d11d3bdc4943f4d8afd6ab28a4fed24e2344e363884b2f5a6f7a4b"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 9, 'answer', '{"seq":9,"time":"2026-12-19T19:50:29.158Z","type":"answer","seat":"Bo","id":4,"value":0.1,"hash":"c9df0c59c6a5647dcfd700d880f9a9be0ea9a6832a668b74d7553535f43b858f"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:29.158Z","type":"answer","seat":"Łukasz","id":5,"point":0.20634920634920634,"hash":"15b02f2b450432c72f5f1ef976479e288ec24d11938b6821910dfe8c7c1addf2"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 11, 'answer', '{"seq":11,"time":"2026-12-19T19:50:29.158Z","type":"answer","seat":"Łukasz","id":6,"point":0.3142857142857142,"hash":"0f3e53b22d551eb7d237f80097be9e595b575d053589cc10cf5804451685ed32"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 12, 'plan', '{"seq":12,"time":"2026-12-19T19:50:30.040Z","type":"plan","cuts":[0.15,0.35],"order":[1,2,0],"hash":"6f6668f35c002845eabda34e18f7b68ef5a8fec24251221e0ba4ad728aa8a9b3"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 13, 'ask', '{"seq":13,"time":"2026-12-19T19:50:30.040Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.15},{"id":8,"seat":"Bo","kind":"eval","start":0.0,"end":0.15},{"id":9,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.15},{"id":10,"seat":"Łukasz","kind":"eval","start":0.15,"end":0.35}],"hash":"0bb9cd6be5f181051d3f08f84e491b3e6c5ba0bf66071b2405c2da051b079660"}');
INSERT INTO public.events VALUES ('e07815cb1b9a43be', 14, 'answer', '{"seq":14,"time":"2026-12-19T19:50:30.155Z","type":"answer","seat":"Åse","id":7,"value":0.07,"hash":"b07cef58f83c352dd366c123d2c15b37ac43b35e01d31e1d10c5b4c506d4b836"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"df28ed30d59bd149","created":"2026-12-19T19:50:30.770Z","protocol_version":1,"title":"","protocol":"envy-free","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Bot","bot":true}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":3600.0,"on_timeout":"stand-in","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"f31e72144680d9ea26cdcb9349defaddeedadd004e2c80e236008a81ff1dc281"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:30.779Z","type":"join","seat":"Bot","resolution":0.0,"hash":"fafb5e4363597c333dc102d7ae50e22e1ff7858511ec100a22910e1b209a71f6"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:30.785Z","type":"join","seat":"Åse","resolution":0.01,"hash":"57f7ceae120bf7c0f13328aaaacf31c4156a8f5716b5da068dc952b540c7a189"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:30.791Z","type":"join","seat":"Bo","resolution":0.01,"hash":"55e715a9638d4c2ae15e1f5a7ec2c74b922dbf8c570021cd02adecfd47d72c45"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:30.791Z","type":"start","seats":["Åse","Bo","Bot"],"precision":0.02,"hash":"be8549ae058346f85098bbe80e66fd5f68955adff1fffeeefccde0a469f13e2d"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:30.791Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Bot","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":6,"seat":"Bot","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"87e642aa29534a465e314ab1f09abc40afb1fa09fbccda490a329ca0c3be9943"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:30.796Z","type":"answer","seat":"Bot","id":5,"point":0.20634920634920634,"hash":"ed4644162dbac0bc5925b45610eb43978591a7df0822b1944c0dfa2934fda5d4"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:30.797Z","type":"answer","seat":"Bot","id":6,"point":0.3142857142857142,"hash":"6a2df8cdd0d14ab8567369fd6fd040793227eaa887599fa9da32d6887cd8637a"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 8, 'answer', '{"seq":8,"time":"2026-12-19T19:50:30.929Z","type":"answer","seat":"Åse","id":1,"value":0.63,"hash":"5faf634e8cd3a79135efbc98d02a2ece134bea5174944ef661dd47773b7cf436"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 9, 'answer', '{"seq":9,"time":"2026-12-19T19:50:30.929Z","type":"answer","seat":"Åse","id":2,"value":0.23,"hash":"e497ed4b1e4c188279436ab5bd96ef79b1af001b839ce943f7aeeb161a22d3f7"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:30.930Z","type":"answer","seat":"Bo","id":3,"value":0.64,"hash":"4cc0500bfa8cf3374551df4a1d24018aa592ce5818de8cf9fa975d1d9e523c20"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 11, 'answer', '{"seq":11,"time":"2026-12-19T19:50:30.930Z","type":"answer","seat":"Bo","id":4,"value":0.09,"hash":"960db0f2e722ff0e995261ed441e37ab74946dfaf164966b89b2780dd1e64b19"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 12, 'plan', '{"seq":12,"time":"2026-12-19T19:50:30.954Z","type":"plan","cuts":[0.15,0.35],"order":[1,2,0],"hash":"3d1cd2881439432d05709c62e07ce1855ecf60b8fa80c5189df9c43b529659f1"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 13, 'ask', '{"seq":13,"time":"2026-12-19T19:50:30.954Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.15},{"id":8,"seat":"Bo","kind":"eval","start":0.0,"end":0.15},{"id":9,"seat":"Bot","kind":"eval","start":0.0,"end":0.15},{"id":10,"seat":"Bot","kind":"eval","start":0.15,"end":0.35}],"hash":"a83eca3729f0682941f668bf62a6a5e8e790968b178ec01fe515b67a2143ec0c"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 14, 'answer', '{"seq":14,"time":"2026-12-19T19:50:30.957Z","type":"answer","seat":"Bot","id":9,"value":0.13611111111111113,"hash":"88dbfa8074a171097bf695392f187bef191fc80366ca4b8ec03ba96c86e74bfc"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 15, 'answer', '{"seq":15,"time":"2026-12-19T19:50:30.958Z","type":"answer","seat":"Bot","id":10,"value":0.6,"hash":"552a6a2f60741bc55a3b5669394543688648e41298429ce7ca05d9e169714711"}');
INSERT INTO public.events VALUES ('df28ed30d59bd149', 16, 'answer', '{"seq":16,"time":"2026-12-19T19:50:31.063Z","type":"answer","seat":"Åse","id":7,"value":0.07,"hash":"e4020383e99d8fa776857a9212860ee3c1067d4ab614ed60809d4f58552d871c"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"281971628aaaf8c5","created":"2026-12-19T19:50:31.677Z","protocol_version":1,"title":"","protocol":"selfridge-conway","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"526d6fef4e32063dadb9dddc77d9eaf26264f673900e29c07392a2e8d24bed84"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:31.688Z","type":"join","seat":"Åse","resolution":0.01,"hash":"3fc679c2561b449b689bfd44597f48e85f9b17272a95c2c9b469aef9f51f5a98"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:31.695Z","type":"join","seat":"Bo","resolution":0.01,"hash":"1d61c3e142b2205c2e5ebfa151e16f0f41a56a1bd3d73cff8319d3283eb531f1"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:31.701Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"80df5360d8bbfc0dcaae9037d54992719e5b77f8117820c9cc7a16d113790bb6"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:31.701Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"2f56d08f31e44f90fa7631e7e188af6f95f8c0a84544d428a174e3bd66f1b0d4"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:31.702Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":2,"seat":"Åse","kind":"cut","start":0.0,"value":0.6666666666666666}],"hash":"456a7cc66f89011b4b2df273425f55988d214b4ea5cd25310eabfa972252da81"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:31.840Z","type":"answer","seat":"Åse","id":1,"point":0.24,"hash":"6f45c085156ad59605f0af6fb421ac4403f2be204f33e8bf1730b89c9a7e84d7"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:31.840Z","type":"answer","seat":"Åse","id":2,"point":0.37,"hash":"1f3ee801c43888273e26c1ee639c43b03fc385b805629f48185884d26f4dce9e"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 8, 'ask', '{"seq":8,"time":"2026-12-19T19:50:31.841Z","type":"ask","round":2,"queries":[{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.24},{"id":4,"seat":"Bo","kind":"eval","start":0.24,"end":0.37},{"id":5,"seat":"Bo","kind":"eval","start":0.37,"end":1.0}],"hash":"e729229cc7909d37a7f73d5b1e00d0008b7d7db518a356e799c523fa805e6999"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 9, 'answer', '{"seq":9,"time":"2026-12-19T19:50:31.975Z","type":"answer","seat":"Bo","id":3,"value":0.47000000000000003,"hash":"f463a860d082573ebe2ed66ac443a1d29bcb9497764add9b975f1151c6fe680f"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:31.976Z","type":"answer","seat":"Bo","id":4,"value":0.18,"hash":"d1d025059017e35c9771fec6cc570ad53b4481238d010fe4dcb8ac8153e4b04c"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 11, 'answer', '{"seq":11,"time":"2026-12-19T19:50:31.976Z","type":"answer","seat":"Bo","id":5,"value":0.36,"hash":"7bee9d2c5065bfb21091de7e16b394074dd9e1b1eb05db4b3c5456df2387d680"}');
INSERT INTO public.events VALUES ('281971628aaaf8c5', 12, 'ask', '{"seq":12,"time":"2026-12-19T19:50:31.976Z","type":"ask","round":3,"queries":[{"id":6,"seat":"Bo","kind":"cut","start":0.0,"value":0.36}],"hash":"399e58a3a21c996408b1ca7df3c20a9fabab46105e97ec264625d950cbfd3205"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"4c1036a96a439b6a","created":"2026-12-19T19:50:32.743Z","protocol_version":1,"title":"","protocol":"ripple","precision":0.01,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"1753ccabd71cc83023faf6dec0fdd5cdb8e61cd30616194921ec360820a0af82"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:32.754Z","type":"join","seat":"Åse","resolution":0.0,"hash":"abe7743b6eb19f809a4c9f1e7b901d1728f5530af4e5a99968d1679a9e9a2713"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:32.760Z","type":"join","seat":"Bo","resolution":0.0,"hash":"68aff8b5c9f11ccc64bff0a2ce2a32404aa1804930fee911b40a486610789a13"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:32.766Z","type":"join","seat":"Łukasz","resolution":0.0,"hash":"64887e3f378b63af4bc1cbcfe2683f452c6667801584b16efcfa72c6be083cab"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:32.766Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.01,"hash":"69ac8c42357802e2dc531df9c16a5f916ea0e9e90c553bc0552e3b4eecb3686f"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:32.766Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.5,"end":1.0},{"id":2,"seat":"Bo","kind":"eval","start":0.5,"end":1.0},{"id":3,"seat":"Łukasz","kind":"eval","start":0.5,"end":1.0}],"hash":"d10a2445312ff3f77133d10d21779f867f415cc9bb0bfc3f5cf75ee4ad4a3d1a"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:32.903Z","type":"answer","seat":"Åse","id":1,"value":0.3,"hash":"e473a1d2c4a7be14a472593b5d409b210d62298027164c4bd59a70b09b0d936b"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:32.904Z","type":"answer","seat":"Bo","id":2,"value":0.5,"hash":"d8580a14f3d601bf1691522a3e523f29e5c8d1665fefeb0dbcfa3b5a178a3204"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 8, 'answer', '{"seq":8,"time":"2026-12-19T19:50:32.904Z","type":"answer","seat":"Łukasz","id":3,"value":0.7000000000000001,"hash":"07880e5746a702e0187a493a3c20294c066c647e3a29bbb797fdd513a3370bb5"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 9, 'ask', '{"seq":9,"time":"2026-12-19T19:50:32.905Z","type":"ask","round":2,"queries":[{"id":4,"seat":"Åse","kind":"eval","start":0.0,"end":0.25}],"hash":"2094d5a6d4dd52aa56e94159b680780c023ae627d9038564e3a1d055db23c060"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:33.039Z","type":"answer","seat":"Åse","id":4,"value":0.39999999999999997,"hash":"e355857e628726704f99fb004cc37b740ecbbf4dd92606cb8adb1caaa4239739"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 11, 'ask', '{"seq":11,"time":"2026-12-19T19:50:33.039Z","type":"ask","round":3,"queries":[{"id":5,"seat":"Åse","kind":"cut","start":0.25,"value":0.39999999999999997}],"hash":"3182014a03e1ef871825d55db9ae56929809bf86ab39742801f4b59ecb626ae5"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 12, 'answer', '{"seq":12,"time":"2026-12-19T19:50:33.175Z","type":"answer","seat":"Åse","id":5,"point":0.6,"hash":"1f0fffa30d3d39637840ba4b6dc6116206eb8450f12b524fa6d1a04366ee0a30"}');
INSERT INTO public.events VALUES ('4c1036a96a439b6a', 13, 'ask', '{"seq":13,"time":"2026-12-19T19:50:33.175Z","type":"ask","round":4,"queries":[{"id":6,"seat":"Bo","kind":"eval","start":0.25,"end":0.6}],"hash":"af7a3cf8969cdbf8e89ba96d0b42ebc3893ac0486e107b82f2e83bd3ce1f78c9"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"4d164bc167bf525c","created":"2026-12-19T19:50:33.947Z","protocol_version":1,"title":"","protocol":"nash","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"780ccc369986ff49bc3d9e1149cfa66ba679df81ccb9fc3d65362777119f005d"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:33.958Z","type":"join","seat":"Åse","resolution":0.01,"hash":"4e7ea84b71fe5df9c34d820732f951e6c186c4adbb54cc8f159505e29346e9e0"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:33.966Z","type":"join","seat":"Bo","resolution":0.01,"hash":"865a58f020a86de5d415115a6151ff28c47fbf8d981f395d40aabcb46e26cd40"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:33.974Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"f023c20b9054fe9f06f6b610f2118372d5bcffe5a17218669f47b076b1d7d73f"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:33.974Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"b89d55e22a0ea544b0edfad707c9ecdf2ff3696d3596eb9dbfe9dcfcbffac2a6"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:33.975Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.35},{"id":2,"seat":"Åse","kind":"eval","start":0.35,"end":0.65},{"id":3,"seat":"Bo","kind":"eval","start":0.0,"end":0.35},{"id":4,"seat":"Bo","kind":"eval","start":0.35,"end":0.65},{"id":5,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.35},{"id":6,"seat":"Łukasz","kind":"eval","start":0.35,"end":0.65}],"hash":"23e45378747cbdb5218262e0e351779a00d46ab797d7420e876af1801fc215fa"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:34.113Z","type":"answer","seat":"Åse","id":1,"value":0.53,"hash":"7263d46877c104b687c3bb8321ab1def858c518eecca52602bc8bc54ed527483"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:34.114Z","type":"answer","seat":"Åse","id":2,"value":0.3,"hash":"b51be9bc2d7cf6bd90d2bd61cf6337cf26e72d0538095e972acb0ba35b97daf7"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 8, 'answer', '{"seq":8,"time":"2026-12-19T19:50:34.114Z","type":"answer","seat":"Bo","id":3,"value":0.35000000000000003,"hash":"a4cae4133be17445414989f56f6d58c8441d18d5100b3978b87eefeaec8c9e73"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 9, 'answer', '{"seq":9,"time":"2026-12-19T19:50:34.114Z","type":"answer","seat":"Bo","id":4,"value":0.3,"hash":"0507fafc28d5170c7d4d9bf2b2f5e9e03dbc55764fa94a57fba84bd320720cf9"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:34.115Z","type":"answer","seat":"Łukasz","id":5,"value":0.17,"hash":"807f219be9ababd2ad406115e03fba59aad83f9a1c5c076338ffc53af5975f1d"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 11, 'answer', '{"seq":11,"time":"2026-12-19T19:50:34.115Z","type":"answer","seat":"Łukasz","id":6,"value":0.3,"hash":"0f5ef14ea02033d52f701499e253dab72412956ab08408ef7b4ebbf37996ca40"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 12, 'plan', '{"seq":12,"time":"2026-12-19T19:50:34.159Z","type":"plan","cuts":[0.31,0.69],"order":[0,1,2],"numbers":[0.0,2.0,0.28,0.0,2.0,0.31,0.0,2.0,0.33,1.0,2.0,0.28,1.0,2.0,0.31,1.0,2.0,0.33,1.0,2.0,0.67,1.0,2.0,0.69,1.0,2.0,0.72,2.0,2.0,0.67,2.0,2.0,0.69,2.0,2.0,0.72],"hash":"180dc101b82a933f1fa0447a9d385545e01886565fe0fbc5e20bcf6e7227318d"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 13, 'ask', '{"seq":13,"time":"2026-12-19T19:50:34.159Z","type":"ask","round":2,"queries":[{"id":7,"seat":"Åse","kind":"eval","start":0.0,"end":0.28},{"id":8,"seat":"Åse","kind":"eval","start":0.0,"end":0.31},{"id":9,"seat":"Åse","kind":"eval","start":0.0,"end":0.33},{"id":10,"seat":"Bo","kind":"eval","start":0.0,"end":0.28},{"id":11,"seat":"Bo","kind":"eval","start":0.0,"end":0.31},{"id":12,"seat":"Bo","kind":"eval","start":0.0,"end":0.33},{"id":13,"seat":"Bo","kind":"eval","start":0.0,"end":0.67},{"id":14,"seat":"Bo","kind":"eval","start":0.0,"end":0.69},{"id":15,"seat":"Bo","kind":"eval","start":0.0,"end":0.72},{"id":16,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.67},{"id":17,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.69},{"id":18,"seat":"Łukasz","kind":"eval","start":0.0,"end":0.72}],"hash":"61d04682ac5ce29ccb97e23ea05261202aa5abe0db79e1ab7cd8ace7552ef26a"}');
INSERT INTO public.events VALUES ('4d164bc167bf525c', 14, 'answer', '{"seq":14,"time":"2026-12-19T19:50:34.280Z","type":"answer","seat":"Åse","id":7,"value":0.44,"hash":"2052b225e1c3f76f54f21eba0f4b43325833b193536c583fc5bb4e0562d8d067"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"da8347d868c52fc0","created":"2026-12-19T19:50:34.894Z","protocol_version":1,"title":"","protocol":"even-paz","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"93602abe7968ecd6c2d44b5f876ed6d45a78d48f74ce8a4b4e07177f78b42b8a"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:34.903Z","type":"join","seat":"Åse","resolution":0.01,"hash":"3dc5f269f768d69a645657dfce43bc1ca376105a47b75b8801eb49acd7752426"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:34.909Z","type":"join","seat":"Bo","resolution":0.01,"hash":"41adca6e3509d89d4f7b93ad45d201079b842f7fa109a0fa809176a5b8c38c98"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 3, 'join', '{"seq":3,"time":"2026-12-19T19:50:34.915Z","type":"join","seat":"Łukasz","resolution":0.01,"hash":"1d4f3cf0b7be7b05e149c5322a89814ac03b7b45ebc299ddf411ddce476d4cad"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 4, 'start', '{"seq":4,"time":"2026-12-19T19:50:34.915Z","type":"start","seats":["Åse","Bo","Łukasz"],"precision":0.02,"hash":"ff4a64a4b9896030748c3cfdcc03a5ee2286782da6df0799668cb306b91fd735"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 5, 'ask', '{"seq":5,"time":"2026-12-19T19:50:34.915Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":2,"seat":"Bo","kind":"cut","start":0.0,"value":0.3333333333333333},{"id":3,"seat":"Łukasz","kind":"cut","start":0.0,"value":0.3333333333333333}],"hash":"5528d14699201451b5d70b1037be684e934ee322435071dbc773e25b2f915059"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 6, 'answer', '{"seq":6,"time":"2026-12-19T19:50:34.919Z","type":"answer","seat":"Łukasz","id":3,"point":0.21,"hash":"e5dbd66e6677b92dfcc302c41da2019fe418704818aa84ac9d4bc169b16075db"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:34.920Z","type":"answer","seat":"Åse","id":1,"point":0.24,"hash":"ba61f0a689c42593fb92d26947b4202f91abb17b11c9601fd2cc9ddfc4d983bd"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 8, 'answer', '{"seq":8,"time":"2026-12-19T19:50:34.922Z","type":"answer","seat":"Bo","id":2,"point":0.2,"hash":"466ac35c8480ce8ed638d9f79a3960702f5c1701bbfcda7bed007fdf9904a7bf"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 9, 'ask', '{"seq":9,"time":"2026-12-19T19:50:34.922Z","type":"ask","round":2,"queries":[{"id":4,"seat":"Łukasz","kind":"eval","start":0.2,"end":1.0},{"id":5,"seat":"Åse","kind":"eval","start":0.2,"end":1.0}],"hash":"2cda57b0753d2c8bbc6e19e3d6b798339742b489bfbea74bda690bdd226bd9aa"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 10, 'answer', '{"seq":10,"time":"2026-12-19T19:50:34.925Z","type":"answer","seat":"Łukasz","id":4,"value":0.6900000000000001,"hash":"ec3ec75deadb2503ddea209b10225d39261bca90cb6691da6f0d822148d23091"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 11, 'answer', '{"seq":11,"time":"2026-12-19T19:50:34.925Z","type":"answer","seat":"Åse","id":5,"value":0.78,"hash":"f7b65c9c5d42d37c683bb6472b9dc85c463c0f60c23cc03c44302f24bc51618b"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 12, 'ask', '{"seq":12,"time":"2026-12-19T19:50:34.925Z","type":"ask","round":3,"queries":[{"id":6,"seat":"Łukasz","kind":"cut","start":0.2,"value":0.34500000000000003},{"id":7,"seat":"Åse","kind":"cut","start":0.2,"value":0.39}],"hash":"1b3e2251e6e55b91269a6feaada395e5ec5f87682bf6593bfd4a8d361996e39f"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 13, 'answer', '{"seq":13,"time":"2026-12-19T19:50:34.929Z","type":"answer","seat":"Łukasz","id":6,"point":0.31,"hash":"509bf58c1c9a3dd5e20ee8743dab4e801b4423a87845c9924de4d9252fa4db54"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 14, 'answer', '{"seq":14,"time":"2026-12-19T19:50:34.931Z","type":"answer","seat":"Åse","id":7,"point":0.34,"hash":"7f7f21c728f36e340ef1da16c9596814f6edbb66d2b6356e36e43f80182cca64"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 15, 'ask', '{"seq":15,"time":"2026-12-19T19:50:34.931Z","type":"ask","round":4,"queries":[{"id":8,"seat":"Åse","kind":"eval","start":0.2,"end":0.31},{"id":9,"seat":"Bo","kind":"eval","start":0.0,"end":0.2},{"id":10,"seat":"Bo","kind":"eval","start":0.2,"end":0.31},{"id":11,"seat":"Łukasz","kind":"eval","start":0.2,"end":0.31}],"audit":true,"hash":"9a6969ce05d2d6471b722a1d03fdeca09f157a11abd65dfd171e1473b6d3b57c"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 16, 'answer', '{"seq":16,"time":"2026-12-19T19:50:34.935Z","type":"answer","seat":"Åse","id":8,"value":0.31,"hash":"49531e90775fcb68aef0fd9392cd8a13cfee4134a58cba89bd95a22e7eb7e129"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 17, 'answer', '{"seq":17,"time":"2026-12-19T19:50:34.937Z","type":"answer","seat":"Bo","id":9,"value":0.34,"hash":"2d2dca03e63876614289bc78425131bca4b4029f0ad098a8a369f6ffd673fa22"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 18, 'answer', '{"seq":18,"time":"2026-12-19T19:50:34.937Z","type":"answer","seat":"Bo","id":10,"value":0.28,"hash":"dc77c0792fa6a832182303a459da692d19bfd4909de1302010f2a3e20e219fbb"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 19, 'answer', '{"seq":19,"time":"2026-12-19T19:50:34.937Z","type":"answer","seat":"Łukasz","id":11,"value":0.35000000000000003,"hash":"bbec00b083ab3eef76974ef673ff7c3297f4c82e1774a65d178fa17e3ffb0f29"}');
INSERT INTO public.events VALUES ('da8347d868c52fc0', 20, 'result', '{"seq":20,"time":"2026-12-19T19:50:34.938Z","type":"result","status":"finished","result":{"protocol":"even-paz","precision":0.02,"order":["Bo","Łukasz","Åse"],"allocation":[{"seat":"Åse","pieces":[[0.31,1.0]],"value":0.47000000000000003},{"seat":"Bo","pieces":[[0.0,0.2]],"value":0.34},{"seat":"Łukasz","pieces":[[0.2,0.31]],"value":0.35000000000000003}],"left":[],"certificate":{"promise":"proportional","met":true,"gap":0.0,"uncertainty":0.01,"reason":null,"wronged":[],"assumes_mlrp":false,"mlrp":"violated","witness":{"seats":["Bo","Łukasz"],"steps":[{"earlier":"Bo","later":"Łukasz","points":[0.0,0.2,0.31]},{"earlier":"Łukasz","later":"Bo","points":[0.2,0.31,1.0]}]},"max_envy":0.04,"proportional":true,"equitability":0.13,"pareto_optimal":null,"welfare":{"utilitarian":1.1600000000000001,"egalitarian":0.34,"nash":0.3824267591551942},"values":{"Åse":{"Åse":0.47000000000000003,"Bo":0.22,"Łukasz":0.31},"Bo":{"Åse":0.3799999999999999,"Bo":0.34,"Łukasz":0.28},"Łukasz":{"Åse":0.3399999999999999,"Bo":0.31,"Łukasz":0.35000000000000003}},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":11,"rounds":4}},"hash":"c4efb3076534b4021bb9e86a05558d1b86bab8b086670e7379382abfb2387191"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"874890bef3dd8823","created":"2026-12-19T19:50:35.287Z","protocol_version":1,"title":"","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Åse"},{"name":"Bo"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"66657bc400ff799bcb7d50e6727b65267d3ccf0be5acbd6a996d04650dfeb9c2"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:35.299Z","type":"join","seat":"Åse","resolution":0.01,"hash":"4dd0456c3bbeaff63ba8156e6a2b9ea7ae43fbcbc1997a8f2ebd8a24897ceb06"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:35.310Z","type":"join","seat":"Bo","resolution":0.01,"hash":"82c19bc7282a80bdda3610ea3dba550df2485fedbe87d511c157eb4f553a33fc"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 3, 'start', '{"seq":3,"time":"2026-12-19T19:50:35.311Z","type":"start","seats":["Åse","Bo"],"precision":0.02,"hash":"1f87c1f1b7973ffc8d29719d8d5e5e416c2310a73512298799b20a6c6641867f"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 4, 'ask', '{"seq":4,"time":"2026-12-19T19:50:35.311Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"cut","start":0.0,"value":0.5}],"hash":"194e298a5271e54dfd02729cb3b6c8cb0eecf8e9506244cdca196c30e63076fc"}');
INSERT INTO public.events VALUES ('874890bef3dd8823', 5, 'result', '{"seq":5,"time":"2026-12-19T19:50:35.321Z","type":"result","status":"cancelled","reason":"The house was sold","hash":"fd2d2d11c94f995b77950b1d705ba8d16191b2f48dd42a7a7a63b9caf0e93eab"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"b6b552e176c76871","created":"2026-12-19T19:50:35.924Z","protocol_version":1,"title":"A test (1)","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"fa94b8acd0b923a7204968c4a31b1746153e1dab867fb81c4cec1433dfb14365"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:36.169Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"57298ebcb4c7fe9a7630f59739f118c1f888a0c541c5ab5c08cc6cd96b2bf8c4"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:36.169Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"ddc6cc624f7f7b0ee38109df406e24cb98f68d474e6a44238b9a7ad52f118b2a"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 3, 'start', '{"seq":3,"time":"2026-12-19T19:50:36.169Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"266da757c8a0a271215385daec61c70dde6869227c58f093bd82190982f84db9"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 4, 'ask', '{"seq":4,"time":"2026-12-19T19:50:36.169Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"fd059f6c9ad7e28144bb9107cf5b86e0a2ef72303d98bf599943f529b8d29053"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 5, 'answer', '{"seq":5,"time":"2026-12-19T19:50:36.173Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"dc6437297df0ad09acda0bcd73526d71a4b5aa1b413615a9ee0152d2610880f5"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 6, 'ask', '{"seq":6,"time":"2026-12-19T19:50:36.173Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"46feada07e27e3510eea25af290c69cd7951daaa7ea9f79c229a7270efefe0ea"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 7, 'answer', '{"seq":7,"time":"2026-12-19T19:50:36.174Z","type":"answer","seat":"Player 2","id":2,"value":0.16,"hash":"918efa40d631f66c2d030adfbd93723b83bc657bba0c681cd7caa753bd020a1a"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 8, 'ask', '{"seq":8,"time":"2026-12-19T19:50:36.174Z","type":"ask","round":3,"queries":[{"id":3,"seat":"Player 1","kind":"eval","start":0.0,"end":0.33}],"audit":true,"hash":"8b89782ecf8575ded9aa947e2810681edfac7fbb4fe92191f75f61f707bdad72"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 9, 'answer', '{"seq":9,"time":"2026-12-19T19:50:36.176Z","type":"answer","seat":"Player 1","id":3,"value":0.5,"hash":"d9b4382b7c06b95a1151df122a58a13262a60510395e745be0199b0277670b84"}');
INSERT INTO public.events VALUES ('b6b552e176c76871', 10, 'result', '{"seq":10,"time":"2026-12-19T19:50:36.177Z","type":"result","status":"finished","result":{"protocol":"cut-and-choose","precision":0.02,"order":["Player 1","Player 2"],"allocation":[{"seat":"Player 1","pieces":[[0.0,0.33]],"value":0.5},{"seat":"Player 2","pieces":[[0.33,1.0]],"value":0.84}],"left":[],"certificate":{"promise":"envy-free","met":true,"gap":0.0,"uncertainty":0.010000000000019993,"reason":null,"wronged":[],"assumes_mlrp":false,"mlrp":"consistent","witness":null,"max_envy":0.0,"proportional":true,"equitability":0.34,"pareto_optimal":true,"welfare":{"utilitarian":1.3399999999999999,"egalitarian":0.5,"nash":0.648074069840786},"values":{"Player 1":{"Player 1":0.5,"Player 2":0.5},"Player 2":{"Player 1":0.16,"Player 2":0.84}},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":3,"rounds":3}},"hash":"5a595b29a4e7050fc6471db8145097d959eee7dc6dea17e894f2fcfd1ca5e6fb"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"2813ef151c67ea83","created":"2026-12-19T19:50:36.475Z","protocol_version":1,"title":"A test (2)","protocol":"cut-and-choose","precision":null,"seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"audit":true,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","query_budget":null,"symmetric":false,"breaks":[],"baseline":null,"hash":"cadbde386bc959a2f8c1c16a342ecd0d42d8bb15d4b63918ee6ab9f1b0674cab"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 1, 'join', '{"seq":1,"time":"2026-12-19T19:50:36.566Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"25755d3f01f5d391f054e09823bc346a8efce566eb7658a96452053b452473c9"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 2, 'join', '{"seq":2,"time":"2026-12-19T19:50:36.586Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"df61a8d552873e678f49e6bb93b50179125383e97049311c6ae4eba206dce098"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 3, 'start', '{"seq":3,"time":"2026-12-19T19:50:36.586Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"42a8a3aea7211a4cd4b7c560e354445c9034d9178c48a84623ab1a1307bb0acb"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 4, 'ask', '{"seq":4,"time":"2026-12-19T19:50:36.586Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"23d55622b4dc184bc731123cf24e3e46185abcc4a256c0a0bc54773d0ce62450"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 5, 'answer', '{"seq":5,"time":"2026-12-19T19:50:36.725Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"ac2c9028eec8ee22818f30e61eecb036443b6bdd1afee81eb63b27ad79053f2e"}');
INSERT INTO public.events VALUES ('2813ef151c67ea83', 6, 'ask', '{"seq":6,"time":"2026-12-19T19:50:36.725Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"00555d494bd18271d2de295c623e1275a85410b1ae397dd68ba1431701f83e9e"}');
INSERT INTO public.keys VALUES ('studies', 'c710cf3580bc1a2c04a6e65a372f2f06abf2549a813b4c93a37aedd33169fa0f');
INSERT INTO public.seats VALUES ('48e85172d80f93a1', 1, 'Bo', '315f89ee03706a6277dc6de0133ee3487caced67fc694077a5005d1c5ff62542', NULL, NULL, false, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('48e85172d80f93a1', 2, 'Łukasz', '7a43d1438c9520ea074c1563935e2cd88af02f598e5b95bf2033ca98f01d1ce9', NULL, NULL, false, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('48e85172d80f93a1', 0, 'Åse', 'dce7113852b72b6dd78515aba2c7bb4ce4229a6486c214f925c63627c7222291', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('e07815cb1b9a43be', 0, 'Åse', '2d81bd58c22d92b7fee171be42f0daccbee768888bec0fe39915142419854ccd', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('e07815cb1b9a43be', 1, 'Bo', 'edec27d88eb4457b0881b0d9568d5cc74b97e0b962b01cf46f6589f0cd3ef5e3', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('e07815cb1b9a43be', 2, 'Łukasz', 'd457fb2e5b7a11249ce1dc105684aff3b86b42d499c1f365296359b2cc4fd5f9', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('df28ed30d59bd149', 2, 'Bot', NULL, NULL, '{"valuation": {"family": "steps", "heights": [2, 9, 5, 0, 1, 1, 0]}, "behaviour": "truthful", "noise": 0.02, "seed": null}', true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('df28ed30d59bd149', 0, 'Åse', '99faaf8f725091db4526f26eafd6d1495d82744a6d98e93ecc384a472dd887ea', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('df28ed30d59bd149', 1, 'Bo', '255bee675e4e58977550f87460efd5875f3fd37ba6098d763f168832128ca950', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('281971628aaaf8c5', 0, 'Åse', '545d933d1d3be7d7070876cca52c222f99c20b28b3b64340c456db25150c9a65', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('281971628aaaf8c5', 1, 'Bo', '0f115d8642a692a5b7c69010c287abb316e59dd28b979ab82fb34f761068d07c', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('281971628aaaf8c5', 2, 'Łukasz', 'a484dd4c27471dd8e1826b9fd14f293720ad707f33f99844a1aa63f88e65cb7d', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4c1036a96a439b6a', 0, 'Åse', '695beaaed3afcc3082dde1ef2c98c931b143dfa74f629843e501ac8f49bc708d', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4c1036a96a439b6a', 1, 'Bo', 'bfbe3b42b4751a3d9b709fe4fff479a0bb3c869ef498c09c5885774b20d52bf9', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4c1036a96a439b6a', 2, 'Łukasz', '7ca50518370dedc87025759af476cba55b86bcad3b909fb08a93235a2f120093', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4d164bc167bf525c', 0, 'Åse', 'db1080baa408c9f9dea4652fbc8b978f1dc6283482d5a8e5b9e8f363815e0857', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4d164bc167bf525c', 1, 'Bo', '06d5e94e751f890b3d98332543b9cd18c64af893a04ff151b9f8f9fffb34bd1b', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4d164bc167bf525c', 2, 'Łukasz', '33a1abdc05b70c7763d270af5795eb46e77d1ea40330251d15aa77c5bb7783c2', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('874890bef3dd8823', 0, 'Åse', '8dc732bed238108ae6ee28a087d7505d0d5280f4f793d629cec217bd38870f8b', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('874890bef3dd8823', 1, 'Bo', '610fc5abe12f3496dda27d0b795c35110956683c0e06534d81b4d58f92689ea4', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('da8347d868c52fc0', 2, 'Łukasz', '0d7e69e18720aecd3d3f04f1c6bfb1435ef93d249e85a68bf5bde5436966e96f', NULL, NULL, true, 'playing', 4, NULL, NULL);
INSERT INTO public.seats VALUES ('da8347d868c52fc0', 0, 'Åse', '7c6235f675098702162ddd37ce3f187b278dba42f10b02191022a2846d1e9822', NULL, NULL, true, 'playing', 4, 'accept', '');
INSERT INTO public.seats VALUES ('da8347d868c52fc0', 1, 'Bo', '2300d0a726d3562c2401996edb78259c15febadbfbb47f977bd3eb7cf25420df', NULL, NULL, true, 'playing', 3, 'object', 'It''s too far north — ø');
INSERT INTO public.seats VALUES ('b6b552e176c76871', 0, 'Player 1', '7e26c7542f51deb80bab54b4ca9bad88d1b463cce8160cb790d9fe730528379e', NULL, '{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 215630897873499}', true, 'playing', 2, NULL, NULL);
INSERT INTO public.seats VALUES ('b6b552e176c76871', 1, 'Player 2', '242642fb0be8330520bcb70e5e218d31e2ca1ba3f3f66521b85e35ea87c074ce', NULL, '{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4229211519988752}', true, 'playing', 1, NULL, NULL);
INSERT INTO public.seats VALUES ('2813ef151c67ea83', 1, 'Player 2', 'e0427bfbae6b222841dde75678dad2bd9095598ccbfdb837e78b4e0f9b1f2e57', NULL, '{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4468711000898835}', true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('2813ef151c67ea83', 0, 'Player 1', '64cdc177bb3caeadec0d3ad57eaf2b479643accc6cd8ccdad1fe82e5381760ac', NULL, '{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 1372863812910544}', true, 'playing', 0, NULL, NULL);
INSERT INTO public.sessions VALUES ('48e85172d80f93a1', 'Søhus', 'envy-free', '{"title": "S\u00f8hus", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": "2027-06-01", "end": "2027-09-01"}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', 'f81c4b7c65954ae0e65af7534e1956f6dda0831d67449428fd001df922577945', '2026-12-19T19:50:28.636Z', 'waiting', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('e07815cb1b9a43be', '', 'envy-free', '{"title": "", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '55840915b5bf85017b0c9ac60651dd93ccf34cfa29050020e226676e65a7abe2', '2026-12-19T19:50:28.980Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('df28ed30d59bd149', '', 'envy-free', '{"title": "", "protocol": "envy-free", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "Bot", "bot": true}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 3600.0, "on_timeout": "stand-in", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '9ba5a8090779dafa0c5448ee9142f3d9d72b53bc217779826afe2b5f8f7b2774', '2026-12-19T19:50:30.770Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('281971628aaaf8c5', '', 'selfridge-conway', '{"title": "", "protocol": "selfridge-conway", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '828483717e61640f03872bc5b99fe1fcf3de66c81dba0b8604948863bd941688', '2026-12-19T19:50:31.677Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('4c1036a96a439b6a', '', 'ripple', '{"title": "", "protocol": "ripple", "precision": 0.01, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '6ef60e912ecbe0c312c9a3216fe23f846ecd3930d86d962d181c0abbc88c7b40', '2026-12-19T19:50:32.743Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('4d164bc167bf525c', '', 'nash', '{"title": "", "protocol": "nash", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', 'ec4aefef92959d6192a449ea147a171beaa2de4abfcb03c9a037a354e7445d0d', '2026-12-19T19:50:33.947Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.sessions VALUES ('da8347d868c52fc0', '', 'even-paz', '{"title": "", "protocol": "even-paz", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '6493cf4dc6d020b76ba0895f05f69815ff7dfbe60c414a5cfe5b65d79185dcb4', '2026-12-19T19:50:34.894Z', 'finished', NULL, '{"protocol": "even-paz", "precision": 0.02, "order": ["Bo", "\u0141ukasz", "\u00c5se"], "allocation": [{"seat": "\u00c5se", "pieces": [[0.31, 1.0]], "value": 0.47000000000000003}, {"seat": "Bo", "pieces": [[0.0, 0.2]], "value": 0.34}, {"seat": "\u0141ukasz", "pieces": [[0.2, 0.31]], "value": 0.35000000000000003}], "left": [], "certificate": {"promise": "proportional", "met": true, "gap": 0.0, "uncertainty": 0.01, "reason": null, "wronged": [], "assumes_mlrp": false, "mlrp": "violated", "witness": {"seats": ["Bo", "\u0141ukasz"], "steps": [{"earlier": "Bo", "later": "\u0141ukasz", "points": [0.0, 0.2, 0.31]}, {"earlier": "\u0141ukasz", "later": "Bo", "points": [0.2, 0.31, 1.0]}]}, "max_envy": 0.04, "proportional": true, "equitability": 0.13, "pareto_optimal": null, "welfare": {"utilitarian": 1.1600000000000001, "egalitarian": 0.34, "nash": 0.3824267591551942}, "values": {"\u00c5se": {"\u00c5se": 0.47000000000000003, "Bo": 0.22, "\u0141ukasz": 0.31}, "Bo": {"\u00c5se": 0.3799999999999999, "Bo": 0.34, "\u0141ukasz": 0.28}, "\u0141ukasz": {"\u00c5se": 0.3399999999999999, "Bo": 0.31, "\u0141ukasz": 0.35000000000000003}}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 11, "rounds": 4}}', 'c4efb3076534b4021bb9e86a05558d1b86bab8b086670e7379382abfb2387191', NULL);
INSERT INTO public.sessions VALUES ('874890bef3dd8823', '', 'cut-and-choose', '{"title": "", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', '77578c1429ff6e14d04b54ba3b8eb5c56cff52c07de7b71a2f53107d6315686d', '2026-12-19T19:50:35.287Z', 'cancelled', 'The house was sold', NULL, 'fd2d2d11c94f995b77950b1d705ba8d16191b2f48dd42a7a7a63b9caf0e93eab', NULL);
INSERT INTO public.sessions VALUES ('b6b552e176c76871', 'A test (1)', 'cut-and-choose', '{"title": "A test (1)", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', 'ac3435d37c2478eb901ae8abb1b47b4c618d63402b3dea5eb670421ab7f7eb65', '2026-12-19T19:50:35.924Z', 'finished', NULL, '{"protocol": "cut-and-choose", "precision": 0.02, "order": ["Player 1", "Player 2"], "allocation": [{"seat": "Player 1", "pieces": [[0.0, 0.33]], "value": 0.5}, {"seat": "Player 2", "pieces": [[0.33, 1.0]], "value": 0.84}], "left": [], "certificate": {"promise": "envy-free", "met": true, "gap": 0.0, "uncertainty": 0.010000000000019993, "reason": null, "wronged": [], "assumes_mlrp": false, "mlrp": "consistent", "witness": null, "max_envy": 0.0, "proportional": true, "equitability": 0.34, "pareto_optimal": true, "welfare": {"utilitarian": 1.3399999999999999, "egalitarian": 0.5, "nash": 0.648074069840786}, "values": {"Player 1": {"Player 1": 0.5, "Player 2": 0.5}, "Player 2": {"Player 1": 0.16, "Player 2": 0.84}}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 3, "rounds": 3}}', '5a595b29a4e7050fc6471db8145097d959eee7dc6dea17e894f2fcfd1ca5e6fb', NULL);
INSERT INTO public.sessions VALUES ('2813ef151c67ea83', 'A test (2)', 'cut-and-choose', '{"title": "A test (2)", "protocol": "cut-and-choose", "precision": null, "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "audit": true, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "query_budget": null, "symmetric": false, "breaks": [], "baseline": null}', 'f72a816e1d5ca90625f4e0c1214306ab753f520b301c24eb7bd22cf1a86d8e7b', '2026-12-19T19:50:36.475Z', 'running', NULL, NULL, NULL, NULL);
INSERT INTO public.studies VALUES ('a08e3d4dbd110905', 'A test', 'title = "A test"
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
', '2026-12-19T19:50:35.701Z', false, false, true, 2.185183048248291, 1797709836.928252, '[2]', 1, 2);
INSERT INTO public.study_cohorts VALUES ('a08e3d4dbd110905', 1, 0, 2, 2, false);
INSERT INTO public.study_groups VALUES ('a08e3d4dbd110905', 1, 1, 1, 0, '[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 215630897873499, "tenths": 495}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4229211519988752, "tenths": 835}]', 'b6b552e176c76871', false, false);
INSERT INTO public.study_groups VALUES ('a08e3d4dbd110905', 2, 1, 2, 0, '[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 1372863812910544, "tenths": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4468711000898835, "tenths": null}]', '2813ef151c67ea83', true, false);
INSERT INTO public.study_identities VALUES ('a08e3d4dbd110905', 1, 'lab:desk 1', '8632d2c8da99927c806f692ee344c1a29a55e656fce15cb4188322c67c8e57c3', 'desk 1', NULL, NULL);
INSERT INTO public.study_identities VALUES ('a08e3d4dbd110905', 2, 'lab:desk 2', '2dfce66838c7e23aef988d0da628508418588450173d3039dca1031eb4ac2784', 'desk 2', NULL, NULL);
INSERT INTO public.study_identities VALUES ('a08e3d4dbd110905', 3, 'lab:desk 3', '8dca2ec5a862fee7c2a6a65021b438b80e417a1e27f803b38cf2e308510c3431', 'desk 3', NULL, NULL);
INSERT INTO public.study_identities VALUES ('a08e3d4dbd110905', 4, 'lab:desk 4', '979cb93c9662113a53b6842c885a1e02ad484b96620b03f43a2e0b40a398b9db', 'desk 4', NULL, NULL);
INSERT INTO public.study_participants VALUES ('a08e3d4dbd110905', 1, 1, 2, 835, 'lab', '2026-12-19T19:50:35.761Z', 'playing', 1.7247450351715088, 2.0281009674072266, 1, 1, 2, NULL, NULL, NULL, NULL);
INSERT INTO public.study_participants VALUES ('a08e3d4dbd110905', 2, 1, 2, 495, 'lab', '2026-12-19T19:50:35.831Z', 'playing', 1.7247450351715088, 2.0281009674072266, 1, 0, 2, NULL, NULL, NULL, NULL);
INSERT INTO public.study_participants VALUES ('a08e3d4dbd110905', 3, 1, 0, 0, 'lab', '2026-12-19T19:50:36.883Z', 'lobby', 2.1498451232910156, 2.1498451232910156, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.study_participants VALUES ('a08e3d4dbd110905', 4, 0, 0, 0, 'lab', '2026-12-19T19:50:36.918Z', 'reading', 2.169645071029663, 2.169645071029663, NULL, NULL, NULL, NULL, NULL, NULL, NULL);
INSERT INTO public.study_responses VALUES ('a08e3d4dbd110905', 1, 1, 'quiz', NULL, '[]');
INSERT INTO public.study_responses VALUES ('a08e3d4dbd110905', 2, 1, 'quiz', NULL, '[]');
INSERT INTO public.study_responses VALUES ('a08e3d4dbd110905', 3, 1, 'quiz', NULL, '[]');
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT pk_allocations PRIMARY KEY (session_id, piece_start);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (session_id, seq);
ALTER TABLE ONLY public.keys
    ADD CONSTRAINT pk_keys PRIMARY KEY (name);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT pk_seats PRIMARY KEY (session_id, "position");
ALTER TABLE ONLY public.servers
    ADD CONSTRAINT pk_servers PRIMARY KEY (id);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT pk_sessions PRIMARY KEY (id);
ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);
ALTER TABLE ONLY public.study_cohorts
    ADD CONSTRAINT pk_study_cohorts PRIMARY KEY (study_id, number);
ALTER TABLE ONLY public.study_groups
    ADD CONSTRAINT pk_study_groups PRIMARY KEY (study_id, number);
ALTER TABLE ONLY public.study_identities
    ADD CONSTRAINT pk_study_identities PRIMARY KEY (study_id, participant);
ALTER TABLE ONLY public.study_participants
    ADD CONSTRAINT pk_study_participants PRIMARY KEY (study_id, number);
ALTER TABLE ONLY public.study_responses
    ADD CONSTRAINT pk_study_responses PRIMARY KEY (study_id, participant, form, turn);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT uq_seats_token_hash UNIQUE (token_hash);
ALTER TABLE ONLY public.study_identities
    ADD CONSTRAINT uq_study_identities_study_id_handle UNIQUE (study_id, handle);
CREATE INDEX ix_seats_mqtt_client ON public.seats USING btree (mqtt_client);
CREATE INDEX ix_sessions_created ON public.sessions USING btree (created);
CREATE INDEX ix_sessions_driver ON public.sessions USING btree (driver);
CREATE INDEX ix_sessions_status_created ON public.sessions USING btree (status, created);
CREATE INDEX ix_study_groups_study_id_open ON public.study_groups USING btree (study_id, open);
CREATE INDEX ix_study_participants_study_id_stage ON public.study_participants USING btree (study_id, stage);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT fk_allocations_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT fk_seats_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT fk_sessions_driver FOREIGN KEY (driver) REFERENCES public.servers(id) ON DELETE SET NULL;
ALTER TABLE ONLY public.study_cohorts
    ADD CONSTRAINT fk_study_cohorts_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_groups
    ADD CONSTRAINT fk_study_groups_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_identities
    ADD CONSTRAINT fk_study_identities_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_participants
    ADD CONSTRAINT fk_study_participants_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_responses
    ADD CONSTRAINT fk_study_responses_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
