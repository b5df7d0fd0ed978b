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
CREATE TABLE public.feeds (
    session_id text NOT NULL,
    owner_hash text NOT NULL,
    whose text NOT NULL,
    salt text NOT NULL,
    token_hash text NOT NULL
);
CREATE TABLE public.group_links (
    session_id text NOT NULL,
    token_hash text NOT NULL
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
    driver text,
    wakes double precision,
    trading boolean DEFAULT false NOT NULL,
    agreed boolean DEFAULT false NOT NULL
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
    abandoned boolean NOT NULL,
    trading_since double precision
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
    reason text,
    earnings json DEFAULT '[]'::json NOT NULL,
    browser_of integer
);
CREATE TABLE public.study_pictures (
    study_id text NOT NULL,
    name text NOT NULL,
    data bytea NOT NULL
);
CREATE TABLE public.study_responses (
    study_id text NOT NULL,
    participant integer NOT NULL,
    turn integer NOT NULL,
    form text NOT NULL,
    session_number integer,
    answers json NOT NULL
);
INSERT INTO public.alembic_version VALUES ('0005');
INSERT INTO public.allocations VALUES ('d4c0e10a12b6f4b5', 0, 0.3333333333333333, 'p0', 0.8333333333333333);
INSERT INTO public.allocations VALUES ('d4c0e10a12b6f4b5', 0.3333333333333333, 0.6666666666666666, 'p1', 0.8333333333333333);
INSERT INTO public.allocations VALUES ('d4c0e10a12b6f4b5', 0.6666666666666666, 1, 'p2', 0.8333333333333333);
INSERT INTO public.allocations VALUES ('e5c20220555cfc5a', 0, 0.5, 'Ana', 1);
INSERT INTO public.allocations VALUES ('e5c20220555cfc5a', 0.5, 1, 'Ben', 1);
INSERT INTO public.allocations VALUES ('4c1b81025c667b85', 0, 0.5, 'Ana', 1);
INSERT INTO public.allocations VALUES ('4c1b81025c667b85', 0.5, 1, 'Ben', 1);
INSERT INTO public.allocations VALUES ('98df99c39c14a025', 0, 0.33, 'Player 1', NULL);
INSERT INTO public.allocations VALUES ('98df99c39c14a025', 0.33, 1, 'Player 2', 0.84);
INSERT INTO public.events VALUES ('81ff482075fc4706', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"81ff482075fc4706","created":"2026-12-20T03:12:28.311Z","protocol_version":1,"title":"Søhus","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":82119355160539,"sealed":true,"negotiate":true,"seats":[{"name":"Åse"},{"name":"Bo"},{"name":"Łukasz"}],"cake":{"start":"2027-07-03","end":"2027-07-31","cells":4},"query_budget":null,"symmetric":false,"breaks":[],"hash":"cbf8f32ea0e3af7d2c1226cc1c067a518ca5e49fd83907e57b5f80a110d6ecc3"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:28.418Z","type":"join","seat":"Åse","resolution":0.0,"hash":"6c43037f25a513144d424a50bb4eeca13096625197f88c701966661ed42619dc"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 2, 'ask', '{"seq":2,"time":"2026-12-20T03:12:28.418Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Åse","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Åse","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Åse","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Åse","kind":"eval","start":0.75,"end":1.0}],"hash":"65a647f0be3983e319affc4bdcec5dd7fe9d2f27e7221d169a2efc198869b2a2"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 3, 'answer', '{"seq":3,"time":"2026-12-20T03:12:28.443Z","type":"answer","seat":"Åse","id":1,"value":0.5555555555555556,"hash":"ae90fb60dac39d85d27485f179cbdad55c2203629e69f470a4e5351f70b07da5"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 4, 'answer', '{"seq":4,"time":"2026-12-20T03:12:28.443Z","type":"answer","seat":"Åse","id":2,"value":0.3333333333333333,"hash":"0a3501a87372955c78b5119327105c9307a6d1d920f71bf27918e1032cb5dda2"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:28.443Z","type":"answer","seat":"Åse","id":3,"value":0.1111111111111111,"hash":"0b16272c6583b4456a6148adac55412473a3330768849824a58e4dc547d7b82c"}');
INSERT INTO public.events VALUES ('81ff482075fc4706', 6, 'answer', '{"seq":6,"time":"2026-12-20T03:12:28.443Z","type":"answer","seat":"Åse","id":4,"value":0.0,"hash":"9fc87212a1c149a77badcbea2529d4de9a59ec0cb254533ee6f8cb3d56787aa1"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"d4c0e10a12b6f4b5","created":"2026-12-20T03:12:28.493Z","protocol_version":1,"title":"Boat","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":230040604662253,"negotiate":true,"seats":[{"name":"p0"},{"name":"p1"},{"name":"p2"}],"cake":{"start":"2027-07-03","end":"2027-08-14","cells":6},"query_budget":null,"symmetric":false,"breaks":[],"hash":"d24af25458588531e33c130980de79743ce1bd0f44989a722659f6d4d17692f0"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:28.527Z","type":"join","seat":"p0","resolution":0.0,"hash":"07669d7244b3a2a22497a5f9bcfcfe1ec3791ae6d2c96c2497b6177a87eacfe3"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 2, 'ask', '{"seq":2,"time":"2026-12-20T03:12:28.528Z","type":"ask","round":1,"queries":[{"id":1,"seat":"p0","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":2,"seat":"p0","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":3,"seat":"p0","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":4,"seat":"p0","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":5,"seat":"p0","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":6,"seat":"p0","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"3488cd32459b1c0f8d3c0e8e9c83dd08992ed754e2caaa04e4dcef1193f076f7"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 3, 'answer', '{"seq":3,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":1,"value":0.5,"hash":"a25459193dda6f7351ef10f21cb6f71f359e8272d68a6909f848f6bdfac0dca0"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 4, 'answer', '{"seq":4,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":2,"value":0.3333333333333333,"hash":"7bd458bfcb38e9cc032f42bcc8fd1b390b560609312c7da24c15cd2542413d5d"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":3,"value":0.08333333333333333,"hash":"47e537ab49aca95eb5523ea0b476ffc996197ce644a952a150cd994940fc0251"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 6, 'answer', '{"seq":6,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":4,"value":0.08333333333333333,"hash":"fe35d3e11b9349d37809ddb5a0393423cda713edb9a623e22a864461ce158983"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 7, 'answer', '{"seq":7,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":5,"value":0.0,"hash":"4413140a085dadbb538bc0c60dba6910ee4cb845507451414973a1fdefa9dd7e"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 8, 'answer', '{"seq":8,"time":"2026-12-20T03:12:28.532Z","type":"answer","seat":"p0","id":6,"value":0.0,"hash":"abe56a49ade5ad92a973845d8a70a1a20d4a2696ffaa68fd1580ca65a936aa4e"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 9, 'join', '{"seq":9,"time":"2026-12-20T03:12:28.541Z","type":"join","seat":"p1","resolution":0.0,"hash":"6ee5c2da054ff341e18781570c1cc58ab3ab1efbf5a0c8b1ea590ff5d186189d"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 10, 'ask', '{"seq":10,"time":"2026-12-20T03:12:28.541Z","type":"ask","round":1,"queries":[{"id":7,"seat":"p1","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":8,"seat":"p1","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":9,"seat":"p1","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":10,"seat":"p1","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":11,"seat":"p1","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":12,"seat":"p1","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"2fa036fae94328969352791f27af4e4cfbc46289a6d4088fe2a948bdac7bc75b"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 11, 'answer', '{"seq":11,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":7,"value":0.08333333333333333,"hash":"f86778f6c3137172aa4841b7a55ca0b4b889613484fbaf62bb793d6a09940332"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 12, 'answer', '{"seq":12,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":8,"value":0.08333333333333333,"hash":"201ba602a9be2372d82d942fe88b531fa9975a463029b5a52a0f7ba5cffb774e"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 13, 'answer', '{"seq":13,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":9,"value":0.5,"hash":"619275c75fc7fb15e3962f5b5d461239bc6ed74f6f64dcff81db2daa1c3bca23"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 14, 'answer', '{"seq":14,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":10,"value":0.3333333333333333,"hash":"311b287e17be3dd8092c8052ac6a6db244ef730d57ee03b10709b15ecae746cc"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 15, 'answer', '{"seq":15,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":11,"value":0.0,"hash":"22c5843c39c24bf468e97daf6d095e9c63fb4d435c921b32d1ec5d7a8acbed1d"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 16, 'answer', '{"seq":16,"time":"2026-12-20T03:12:28.543Z","type":"answer","seat":"p1","id":12,"value":0.0,"hash":"fc7ba90bfd24098aced5de2bf868c8a0b58e7f1f32f93c520250e0c9402bb130"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 17, 'join', '{"seq":17,"time":"2026-12-20T03:12:28.561Z","type":"join","seat":"p2","resolution":0.0,"hash":"69b0a8519d60c083d46d5f4dc828b97b4c92e27a38c210046f9a94580f75fdd2"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 18, 'ask', '{"seq":18,"time":"2026-12-20T03:12:28.561Z","type":"ask","round":1,"queries":[{"id":13,"seat":"p2","kind":"eval","start":0.0,"end":0.16666666666666666},{"id":14,"seat":"p2","kind":"eval","start":0.16666666666666666,"end":0.3333333333333333},{"id":15,"seat":"p2","kind":"eval","start":0.3333333333333333,"end":0.5},{"id":16,"seat":"p2","kind":"eval","start":0.5,"end":0.6666666666666666},{"id":17,"seat":"p2","kind":"eval","start":0.6666666666666666,"end":0.8333333333333334},{"id":18,"seat":"p2","kind":"eval","start":0.8333333333333334,"end":1.0}],"hash":"1ec2474deba01d655d62960e9cb8ac2f9411987afc85f3ca3717dd72f0600c80"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 19, 'answer', '{"seq":19,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":13,"value":0.0,"hash":"e39b72188f39b6e67cbf112df992ce6b037cc6a0d8a18b14dd5f54f8343f152b"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 20, 'answer', '{"seq":20,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":14,"value":0.0,"hash":"11ea76b9ec1495bb7e341fe1e8b07269b58cd78f804c1d3af08996e1817cbab0"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 21, 'answer', '{"seq":21,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":15,"value":0.08333333333333333,"hash":"c9d613c5755c89d9c1118214196dd47c64e17ddd12a507f2431cb16cc05a32b4"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 22, 'answer', '{"seq":22,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":16,"value":0.08333333333333333,"hash":"1aa3a5bfc95d065055dbe937f735e1bfedecf171043feb5c903a303dad83d25e"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 23, 'answer', '{"seq":23,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":17,"value":0.5,"hash":"f10e604eb46b8e0c525105e97cf853754535c0733bc5d2245e4c5ae8981a3e18"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 24, 'answer', '{"seq":24,"time":"2026-12-20T03:12:28.563Z","type":"answer","seat":"p2","id":18,"value":0.3333333333333333,"hash":"3d471d92c5922a1443db8f56d0194ed1e81f29269116fb6f841f6f21228da788"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 25, 'start', '{"seq":25,"time":"2026-12-20T03:12:28.563Z","type":"start","seats":["p0","p1","p2"],"precision":1e-6,"hash":"67558063d98c07ded2a2bf0b5dcb63363c1cb401df69d886607d621dfba2b9f1"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 26, 'plan', '{"seq":26,"time":"2026-12-20T03:12:29.763Z","type":"plan","order":[0,0,1,1,2,2],"numbers":[1.0,0.0,0.0,0.0,0.8333333333333333],"hash":"55553a252b1a32bee9007c135813ac76f5e3a1080164bf2b61e347bbc4fd708c"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 27, 'result', '{"seq":27,"time":"2026-12-20T03:12:29.765Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["p0","p1","p2"],"allocation":[{"seat":"p0","pieces":[[0.0,0.3333333333333333]],"value":0.8333333333333333},{"seat":"p1","pieces":[[0.3333333333333333,0.6666666666666666]],"value":0.8333333333333333},{"seat":"p2","pieces":[[0.6666666666666666,1.0]],"value":0.8333333333333333}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.5,"egalitarian":0.8333333333333333,"nash":0.8333333333333333},"values":{"p0":{"p0":0.8333333333333333,"p1":0.16666666666666666,"p2":0.0},"p1":{"p0":0.16666666666666666,"p1":0.8333333333333333,"p2":0.0},"p2":{"p0":0.0,"p1":0.16666666666666666,"p2":0.8333333333333333}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":0.8333333333333333},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":18,"rounds":1},"unallocated":[],"revision":0},"hash":"2637024dd1e5c776e0d6465322428e47187398f26ae5465aa4ff0f7d0d2d2ec4"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 28, 'offer', '{"seq":28,"time":"2026-12-20T03:12:29.808Z","type":"offer","offer":1,"seat":"p0","shares":{"p0":[[0.0,0.16666666666666666],[0.3333333333333333,0.5]],"p1":[[0.16666666666666666,0.3333333333333333],[0.5,0.6666666666666666]]},"note":"Swap?","key":"a1","hash":"b22dfa2930f8f8e9ad3a618395e46990a85b456cd0621ba613ffdc37d8c33d18"}');
INSERT INTO public.events VALUES ('d4c0e10a12b6f4b5', 29, 'offer', '{"seq":29,"time":"2026-12-20T03:12:29.810Z","type":"offer","offer":2,"seat":"p2","shares":{"p1":[[0.3333333333333333,0.5],[0.8333333333333334,1.0]],"p2":[[0.5,0.8333333333333334]]},"key":"c1","hash":"532591c08a4ff1fe97bba1ea51164eaa685cadf4186552f217437a1afcf86a35"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"e5c20220555cfc5a","created":"2026-12-20T03:12:29.833Z","protocol_version":1,"title":"House","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":242949408554870,"sealed":true,"negotiate":true,"seats":[{"name":"Ana"},{"name":"Ben"}],"cake":{"start":"2027-07-03T16:00","end":"2027-07-31T16:00","cells":4,"timezone":"Europe/Berlin"},"query_budget":null,"symmetric":false,"breaks":[],"hash":"a51decd7e06fd70fa007cc06b91fd7e4d128a7df325601ee285b481e63c130c8"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:29.867Z","type":"join","seat":"Ana","resolution":0.0,"hash":"ec5360da142092527e94adaf7bd21cc7d8cf4521d1c1142fcaa99290c1b51256"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 2, 'ask', '{"seq":2,"time":"2026-12-20T03:12:29.867Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Ana","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Ana","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Ana","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Ana","kind":"eval","start":0.75,"end":1.0}],"hash":"7aa99c7df3c6c287e7fa656b9be7e81f4d5604473df0db868e91aa1d8d33a32e"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 3, 'answer', '{"seq":3,"time":"2026-12-20T03:12:29.868Z","type":"answer","seat":"Ana","id":1,"value":0.5,"hash":"e8e95113b98877652293b508e944f8512d77213b506655b8b495465488c44dc6"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 4, 'answer', '{"seq":4,"time":"2026-12-20T03:12:29.868Z","type":"answer","seat":"Ana","id":2,"value":0.5,"hash":"ec793d870c5c1890139fdcc7e32e57b9f697649bfb382b5af081f0198fdc945f"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:29.868Z","type":"answer","seat":"Ana","id":3,"value":0.0,"hash":"54935dcf642430f80668121b08c8c85347abcf47ccb3825a9d728979a1ae616b"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 6, 'answer', '{"seq":6,"time":"2026-12-20T03:12:29.868Z","type":"answer","seat":"Ana","id":4,"value":0.0,"hash":"7949ea51ddb92b3e939fd37bcdee9cb7e361e3cc9e7ab3bdb67121f38dc600e3"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 7, 'join', '{"seq":7,"time":"2026-12-20T03:12:29.874Z","type":"join","seat":"Ben","resolution":0.0,"hash":"9fd265c4445374c04de6fa06a91489dcbc5cf20d7678511790c18998138d4132"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 8, 'ask', '{"seq":8,"time":"2026-12-20T03:12:29.874Z","type":"ask","round":1,"queries":[{"id":5,"seat":"Ben","kind":"eval","start":0.0,"end":0.25},{"id":6,"seat":"Ben","kind":"eval","start":0.25,"end":0.5},{"id":7,"seat":"Ben","kind":"eval","start":0.5,"end":0.75},{"id":8,"seat":"Ben","kind":"eval","start":0.75,"end":1.0}],"hash":"beb9fea62b2082bca71ed9724e38c123d461830cdf981f2bd6f43658e6481a4d"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 9, 'answer', '{"seq":9,"time":"2026-12-20T03:12:29.875Z","type":"answer","seat":"Ben","id":5,"value":0.0,"hash":"9cf69647fcd422482e5b8c481dfdfd5e6c4c568fcd99cfcfc7447a34fc8b90bd"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 10, 'answer', '{"seq":10,"time":"2026-12-20T03:12:29.875Z","type":"answer","seat":"Ben","id":6,"value":0.0,"hash":"d3720aacde91b3c73af151aaa8bbf25a76af6c3d7986346e7048d6022df1794b"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 11, 'answer', '{"seq":11,"time":"2026-12-20T03:12:29.875Z","type":"answer","seat":"Ben","id":7,"value":0.5,"hash":"73db8a040045772e2313bb6432cfac3e26f393a8bad5498ff9326adeefb7d6ea"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 12, 'answer', '{"seq":12,"time":"2026-12-20T03:12:29.875Z","type":"answer","seat":"Ben","id":8,"value":0.5,"hash":"85bba26bc3ab49e729cace334b940211e85b363600c501b8dd027a7f5e001083"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 13, 'start', '{"seq":13,"time":"2026-12-20T03:12:29.875Z","type":"start","seats":["Ana","Ben"],"precision":1e-6,"hash":"65a2e1138bfb40ed57eb73da8eaf76bb24568c4954d0835269b49fbd81d2b590"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 14, 'plan', '{"seq":14,"time":"2026-12-20T03:12:29.881Z","type":"plan","order":[0,0,1,1],"numbers":[1.0,0.0,0.0,0.0,1.0],"hash":"ef7c295a15dd2951a73c7fb26f1c059d6b840ef562dc6aeb12ca3e2a4a962cfd"}');
INSERT INTO public.events VALUES ('e5c20220555cfc5a', 15, 'result', '{"seq":15,"time":"2026-12-20T03:12:29.882Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["Ana","Ben"],"allocation":[{"seat":"Ana","pieces":[[0.0,0.5]],"value":1.0},{"seat":"Ben","pieces":[[0.5,1.0]],"value":1.0}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.0,"egalitarian":1.0,"nash":1.0},"values":{"Ana":{"Ana":1.0,"Ben":0.0},"Ben":{"Ana":0.0,"Ben":1.0}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":1.0},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":8,"rounds":1},"unallocated":[],"revision":0},"hash":"1c075e9c237f8d06b2bd059fcd0c0d60fe884bb2a7fee950e92bc6b334c6cea1"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"4c1b81025c667b85","created":"2026-12-20T03:12:30.059Z","protocol_version":1,"title":"Poll","protocol":"one-round","precision":null,"audit":true,"answer_timeout":null,"on_timeout":"fail","on_inconsistent":"refuse","baseline":null,"burden":false,"max_pieces":null,"min_length":1,"balanced":false,"seed":48197917890213,"sealed":true,"negotiate":true,"seats":[{"name":"Ana","bot":true},{"name":"Ben","bot":true}],"cake":{"start":"2027-07-03","end":"2027-07-31","cells":4},"query_budget":null,"symmetric":false,"breaks":[],"hash":"1b0969432ef058c0bf95fd3e26eb6530c3dcc1015355656b35ee4ffd0135257d"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:30.067Z","type":"join","seat":"Ana","resolution":0.0,"hash":"3fd4c4a8a742b5b416858977b3cd8599127a95a099a860cfe9fa30f5a28ffd79"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 2, 'join', '{"seq":2,"time":"2026-12-20T03:12:30.067Z","type":"join","seat":"Ben","resolution":0.0,"hash":"093b9a951d9e9b50b05686a49b0ad82e11bd469e29f5de8f514e15840a23bc62"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 3, 'ask', '{"seq":3,"time":"2026-12-20T03:12:30.067Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Ana","kind":"eval","start":0.0,"end":0.25},{"id":2,"seat":"Ana","kind":"eval","start":0.25,"end":0.5},{"id":3,"seat":"Ana","kind":"eval","start":0.5,"end":0.75},{"id":4,"seat":"Ana","kind":"eval","start":0.75,"end":1.0}],"hash":"ce64f21f22a39ea2043bdbeccc5041915f018320f8b5fefdde89edfb9bb6df12"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 4, 'ask', '{"seq":4,"time":"2026-12-20T03:12:30.067Z","type":"ask","round":1,"queries":[{"id":5,"seat":"Ben","kind":"eval","start":0.0,"end":0.25},{"id":6,"seat":"Ben","kind":"eval","start":0.25,"end":0.5},{"id":7,"seat":"Ben","kind":"eval","start":0.5,"end":0.75},{"id":8,"seat":"Ben","kind":"eval","start":0.75,"end":1.0}],"hash":"29f5bbb68f1b04cbb0539b9822c242b09dbe6593e33762ab4bab60c9a3139d7c"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:30.089Z","type":"answer","seat":"Ana","id":1,"value":0.5,"hash":"640427220aeb34de5046359b21d3c1f150ab4e3ee42dc17f6c49d99edd086984"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 6, 'answer', '{"seq":6,"time":"2026-12-20T03:12:30.089Z","type":"answer","seat":"Ben","id":5,"value":0.0,"hash":"d6ad644ea3466b7d6459238b2f773fb7c0c15bce19533065886b9f865cd4b986"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 7, 'answer', '{"seq":7,"time":"2026-12-20T03:12:30.092Z","type":"answer","seat":"Ana","id":2,"value":0.5,"hash":"d1eb60165cdd993688e9f11587d5046087ca8f55e5792ed33b60d2dc3055b2a6"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 8, 'answer', '{"seq":8,"time":"2026-12-20T03:12:30.093Z","type":"answer","seat":"Ben","id":6,"value":0.0,"hash":"8385cb9b70f14e531ec7381027d0c475b1440c2dacdbd5426115a69d4996c525"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 9, 'answer', '{"seq":9,"time":"2026-12-20T03:12:30.093Z","type":"answer","seat":"Ana","id":3,"value":0.0,"hash":"e06d387b0afa0ea1a3b6643487371f0a68311c71165525164cffbbe803ced4cd"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 10, 'answer', '{"seq":10,"time":"2026-12-20T03:12:30.094Z","type":"answer","seat":"Ben","id":7,"value":0.5,"hash":"15145c99a4f0c99a5bb1e9b8a0d1446391d5ffa7132ed4967814a241d5fb7b47"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 11, 'answer', '{"seq":11,"time":"2026-12-20T03:12:30.094Z","type":"answer","seat":"Ana","id":4,"value":0.0,"hash":"c29912dff02fcb693c40cafc0909331ec833c3ff9bce9d2748c2e5f0e4ecfe1d"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 12, 'answer', '{"seq":12,"time":"2026-12-20T03:12:30.095Z","type":"answer","seat":"Ben","id":8,"value":0.5,"hash":"e253a623238784a19b0acd2aba8fc96231e713ca28524e7c55f542981e12c403"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 13, 'start', '{"seq":13,"time":"2026-12-20T03:12:30.095Z","type":"start","seats":["Ana","Ben"],"precision":1e-6,"hash":"dfadf68dec28ef650208be855a97b1f9c02e8d0508f14a3d1302d21380a58289"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 14, 'plan', '{"seq":14,"time":"2026-12-20T03:12:30.100Z","type":"plan","order":[0,0,1,1],"numbers":[1.0,0.0,0.0,0.0,1.0],"hash":"4419bae0e93bdcfeb4c78642a9ab3b5a52802ee3cc70fadb7183ba43d6147176"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 15, 'result', '{"seq":15,"time":"2026-12-20T03:12:30.101Z","type":"result","status":"finished","result":{"protocol":"one-round","precision":1e-6,"order":["Ana","Ben"],"allocation":[{"seat":"Ana","pieces":[[0.0,0.5]],"value":1.0},{"seat":"Ben","pieces":[[0.5,1.0]],"value":1.0}],"left":[],"certificate":{"promise":"ef1","met":true,"gap":0.0,"uncertainty":0.0,"reason":null,"reason_code":null,"wronged":[],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":null,"witness":null,"max_envy":0.0,"envious":[],"proportional":true,"equitability":0.0,"pareto_optimal":null,"welfare":{"utilitarian":2.0,"egalitarian":1.0,"nash":1.0},"values":{"Ana":{"Ana":1.0,"Ben":0.0},"Ben":{"Ana":0.0,"Ben":1.0}},"envy":"none","short":[],"best_possible":true,"bound":{"unallocated":0,"gap":0.0,"max_envy":0.0,"welfare":1.0},"stand_ins":[],"met_with_stand_ins":true},"explanation":null,"cost":{"queries":8,"rounds":1},"unallocated":[],"revision":0},"hash":"aab9425aa67a51d4d30b66b9cb3699d739fd7c07b0cb9149a4d9214862a15ee0"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 16, 'verdict', '{"seq":16,"time":"2026-12-20T03:12:30.101Z","type":"verdict","seat":"Ana","verdict":"accept","hash":"83f1d695bb93af8698ce279ab46472624c51540beeccafe0515359c6c35d1b73"}');
INSERT INTO public.events VALUES ('4c1b81025c667b85', 17, 'verdict', '{"seq":17,"time":"2026-12-20T03:12:30.101Z","type":"verdict","seat":"Ben","verdict":"accept","hash":"6e7e49542d954298a1fad72345b283007aab51cc46df4a412dafbb220f6e3691"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"98df99c39c14a025","created":"2026-12-20T03:12:30.268Z","protocol_version":1,"title":"Two phases (1)","protocol":"cut-and-choose","precision":null,"audit":false,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","baseline":null,"retract":"round","seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"query_budget":null,"symmetric":false,"breaks":[],"options":{"moves":true},"hash":"e3f191f7157d4267803530abbc41447c18e0bc741ac2acd80663ad86b4b62e88"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:30.454Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"c3c39a91cc3e3d182a967016e6c7c57843e7ce4a7d290068c78fcccbe38ad016"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 6, 'ask', '{"seq":6,"time":"2026-12-20T03:12:30.454Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"0db4e38bc376b265c4903d79ce394c92b645fe45732940a1cb98897f19269e74"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 0, 'header', '{"format":"ripplecut-transcript","version":1,"session":"15fbd32a54f032f5","created":"2026-12-20T03:12:30.677Z","protocol_version":1,"title":"Two phases (2)","protocol":"cut-and-choose","precision":null,"audit":false,"answer_timeout":5000.0,"on_timeout":"stand-in","on_inconsistent":"record","baseline":null,"retract":"round","seats":[{"name":"Player 1"},{"name":"Player 2"}],"cake":{"start":0,"end":1},"query_budget":null,"symmetric":false,"breaks":[],"options":{"moves":true},"hash":"6cc03ef902c62b3fb4b4da011c861d5ff20f2ff5367217112a4bb1c9a28e56fc"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 2, 'join', '{"seq":2,"time":"2026-12-20T03:12:30.729Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"c6833dd55ba987ec438b2ad122326568ae8679c8c84233a14ab0a5e017f6f7c6"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 3, 'start', '{"seq":3,"time":"2026-12-20T03:12:30.729Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"30f57248e545dac8b3b250bc9e98eb975253434e973836c2047a761fad827845"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 4, 'ask', '{"seq":4,"time":"2026-12-20T03:12:30.729Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"b91fea93c7796947249392a4a0e7884ede1e8ce050cc276e042ec25180fe64c4"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:30.451Z","type":"join","seat":"Player 2","resolution":0.01,"hash":"0bad3d3ea66fc0b790ef458b411ca02f1fa2461467ea2a7eb9ddd8314d6a63d5"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 2, 'join', '{"seq":2,"time":"2026-12-20T03:12:30.451Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"e72f0e452dbc05df3dc8cbf2a4a02d844ddb256f8ffe74dd5a64695cad22b7f8"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 3, 'start', '{"seq":3,"time":"2026-12-20T03:12:30.451Z","type":"start","seats":["Player 1","Player 2"],"precision":0.02,"hash":"a5211d9f5497d4dd479410da544421a50eff751fce6946033470938fff914d2d"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 4, 'ask', '{"seq":4,"time":"2026-12-20T03:12:30.451Z","type":"ask","round":1,"queries":[{"id":1,"seat":"Player 1","kind":"cut","start":0.0,"value":0.5}],"hash":"ebdc682b0429aa5bf3c91d1083c538143152d6716d1ec574bfe8abc7cde8515d"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 7, 'answer', '{"seq":7,"time":"2026-12-20T03:12:30.455Z","type":"answer","seat":"Player 2","id":2,"value":0.16,"hash":"3e06467be2f8b2c7f59638176f20e86837de50d2f8d11b598c5504593794ff4e"}');
INSERT INTO public.events VALUES ('98df99c39c14a025', 8, 'result', '{"seq":8,"time":"2026-12-20T03:12:30.456Z","type":"result","status":"finished","result":{"protocol":"cut-and-choose","precision":0.02,"order":["Player 1","Player 2"],"allocation":[{"seat":"Player 1","pieces":[[0.0,0.33]],"value":null},{"seat":"Player 2","pieces":[[0.33,1.0]],"value":0.84}],"left":[],"certificate":{"promise":"envy-free","met":false,"gap":1.0,"uncertainty":0.01,"reason":"The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.","reason_code":"short_of_promise","wronged":["Player 1"],"assumes_mlrp":false,"mlrp_granted":false,"mlrp":"consistent","witness":null,"max_envy":null,"envious":[],"proportional":null,"equitability":null,"pareto_optimal":null,"welfare":{"utilitarian":null,"egalitarian":null,"nash":null},"values":{"Player 1":{"Player 1":null,"Player 2":null},"Player 2":{"Player 1":0.16,"Player 2":0.84}},"stand_ins":[],"met_with_stand_ins":false},"explanation":"The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.","cost":{"queries":2,"rounds":2}},"hash":"956db27750e6697cd2385a330456d6b92b556e89520ef016f0352cc0a5972026"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 1, 'join', '{"seq":1,"time":"2026-12-20T03:12:30.721Z","type":"join","seat":"Player 1","resolution":0.01,"hash":"3e86e56162ff8d9cfded3610c43c1e406b152118f48d0132861c9dc8d0a3fd53"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 5, 'answer', '{"seq":5,"time":"2026-12-20T03:12:30.737Z","type":"answer","seat":"Player 1","id":1,"point":0.33,"hash":"ed6465dfb0fe1d40602c2997a54508b79a76d930420e10f0456417c5276bf5a0"}');
INSERT INTO public.events VALUES ('15fbd32a54f032f5', 6, 'ask', '{"seq":6,"time":"2026-12-20T03:12:30.737Z","type":"ask","round":2,"queries":[{"id":2,"seat":"Player 2","kind":"eval","start":0.0,"end":0.33}],"hash":"532e37d3b6829484177d93ffbe887db57a3dfde64e9921e48ffb4ac6cb82f188"}');
INSERT INTO public.feeds VALUES ('e5c20220555cfc5a', '7da27976abd8f1983a984d09fee96f82c32284a60bed5e813edc4bfe75f779d5', 'mine', '3cd9acc1da1e4d34c8158e63d852093e1a4b22d3ea77b44e', 'acc7ccf05e1cded9e4191aa1714221c4f8e8bacc44ea01c141a62542a4f32bc8');
INSERT INTO public.feeds VALUES ('e5c20220555cfc5a', 'f0f59e2078ef955cabe188bfb83336677458044a00f732c3fcd77a3183a3c917', 'all', '0a69639e24d0d2e9fe45ccb5475f1487aedb2e25949bcb77', '0e825f036ffd8410b861cb43fd258bace5ffdc78f10f6d0206097b55b65f585c');
INSERT INTO public.group_links VALUES ('81ff482075fc4706', '0f55495c585ef1974acd0772714c0e19fad0672f24ef8828eeda74c77bafb0f7');
INSERT INTO public.group_links VALUES ('e5c20220555cfc5a', '806618b04b077c79d0f3222025f5c7469c6ff7e22e309d4b63f820a4921882ec');
INSERT INTO public.group_links VALUES ('4c1b81025c667b85', 'c4360447d969524cb915718d1a67bdf863926fa7178ad3c044ddd263f998f787');
INSERT INTO public.keys VALUES ('studies', '69f3ef4aeabaee67c612b328b56d21124179b985648192fc3f49b6d602c48146');
INSERT INTO public.seats VALUES ('81ff482075fc4706', 2, 'Łukasz', NULL, NULL, NULL, false, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('81ff482075fc4706', 1, 'Bo', '6c337ee2af88bbc85f22316774afc36f12efebc14b696eb2f1ff93b8677a584b', NULL, NULL, false, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('81ff482075fc4706', 0, 'Åse', '6ad176b51bd34277daabd10ee073af5175899240e98ed3932800dce9240a8590', NULL, NULL, true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('98df99c39c14a025', 0, 'Player 1', 'fd63ac9e75e3d2e03f1f63e596c02b9b750c13597ea3e1d09302d06ddf0c9cfd', NULL, '{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 215630897873499, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 1, NULL, NULL);
INSERT INTO public.seats VALUES ('d4c0e10a12b6f4b5', 0, 'p0', '82e334c167614e26091acaaa54bb9c13740cc4de01a52423c333dd98388bc557', NULL, NULL, true, 'playing', 6, NULL, NULL);
INSERT INTO public.seats VALUES ('d4c0e10a12b6f4b5', 1, 'p1', '8fadea9ecd93e10b221e01a9f5fc6def844c4bdc9d8d3e14b85dcb9661ce69c3', NULL, NULL, true, 'playing', 6, NULL, NULL);
INSERT INTO public.seats VALUES ('d4c0e10a12b6f4b5', 2, 'p2', '769622ec3064dd43217722cae638ae514b1ced53a532e392b8c3809d9fb0d84e', NULL, NULL, true, 'playing', 6, NULL, NULL);
INSERT INTO public.seats VALUES ('98df99c39c14a025', 1, 'Player 2', '8e803b2c218434b761d0b39f3a4d50f4b4e24d9618e412b2258c270c389227e7', NULL, '{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4229211519988752, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 1, NULL, NULL);
INSERT INTO public.seats VALUES ('e5c20220555cfc5a', 0, 'Ana', '7da27976abd8f1983a984d09fee96f82c32284a60bed5e813edc4bfe75f779d5', NULL, NULL, true, 'playing', 4, NULL, NULL);
INSERT INTO public.seats VALUES ('e5c20220555cfc5a', 1, 'Ben', 'c3d36ff705002212e8ce0e2cdd83fd0a4f7770060fa18745df0c38c71f112d94', NULL, NULL, true, 'playing', 4, NULL, NULL);
INSERT INTO public.seats VALUES ('15fbd32a54f032f5', 0, 'Player 1', '3e010751c20f89eae0d52348590be04cf42ff851a889834a9e8224d0fd47bd21', NULL, '{"valuation": {"family": "steps", "heights": [3, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": 1372863812910544, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('15fbd32a54f032f5', 1, 'Player 2', 'fc66d41f19defe1873e89c61a7452bd34caa4f9a69f51de6c7bd2a27e6653b2b', NULL, '{"valuation": {"family": "steps", "heights": [1, 3]}, "behaviour": "truthful", "noise": 0.02, "seed": 4468711000898835, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 0, NULL, NULL);
INSERT INTO public.seats VALUES ('4c1b81025c667b85', 0, 'Ana', NULL, NULL, '{"valuation": {"family": "steps", "heights": [1, 1, 0, 0]}, "behaviour": "truthful", "noise": 0.02, "seed": null, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 4, 'accept', '');
INSERT INTO public.seats VALUES ('4c1b81025c667b85', 1, 'Ben', NULL, NULL, '{"valuation": {"family": "steps", "heights": [0, 0, 1, 1]}, "behaviour": "truthful", "noise": 0.02, "seed": null, "cannot": [], "known": {}, "step": 0.001}', true, 'playing', 4, 'accept', '');
INSERT INTO public.sessions VALUES ('81ff482075fc4706', 'Søhus', 'one-round', '{"title": "S\u00f8hus", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 82119355160539, "sealed": true, "negotiate": true, "seats": [{"name": "\u00c5se"}, {"name": "Bo"}, {"name": "\u0141ukasz"}], "cake": {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}, "query_budget": null, "symmetric": false, "breaks": []}', '13aee965534b11f8cb4446cf1754588b75deb46e5b7d09c3716aadf0679c25eb', '2026-12-20T03:12:28.311Z', 'waiting', NULL, NULL, NULL, NULL, NULL, false, false);
INSERT INTO public.sessions VALUES ('d4c0e10a12b6f4b5', 'Boat', 'one-round', '{"title": "Boat", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 230040604662253, "negotiate": true, "seats": [{"name": "p0"}, {"name": "p1"}, {"name": "p2"}], "cake": {"start": "2027-07-03", "end": "2027-08-14", "cells": 6}, "query_budget": null, "symmetric": false, "breaks": []}', '098da6d7124c2bd67552f6e58c0fdba4c89f84087e170db00d950735d23c99ec', '2026-12-20T03:12:28.493Z', 'finished', NULL, '{"protocol": "one-round", "precision": 1e-06, "order": ["p0", "p1", "p2"], "allocation": [{"seat": "p0", "pieces": [[0.0, 0.3333333333333333]], "value": 0.8333333333333333}, {"seat": "p1", "pieces": [[0.3333333333333333, 0.6666666666666666]], "value": 0.8333333333333333}, {"seat": "p2", "pieces": [[0.6666666666666666, 1.0]], "value": 0.8333333333333333}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.5, "egalitarian": 0.8333333333333333, "nash": 0.8333333333333333}, "values": {"p0": {"p0": 0.8333333333333333, "p1": 0.16666666666666666, "p2": 0.0}, "p1": {"p0": 0.16666666666666666, "p1": 0.8333333333333333, "p2": 0.0}, "p2": {"p0": 0.0, "p1": 0.16666666666666666, "p2": 0.8333333333333333}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 0.8333333333333333}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 18, "rounds": 1}, "unallocated": [], "revision": 0}', '532591c08a4ff1fe97bba1ea51164eaa685cadf4186552f217437a1afcf86a35', NULL, NULL, true, false);
INSERT INTO public.sessions VALUES ('e5c20220555cfc5a', 'House', 'one-round', '{"title": "House", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 242949408554870, "sealed": true, "negotiate": true, "seats": [{"name": "Ana"}, {"name": "Ben"}], "cake": {"start": "2027-07-03T16:00", "end": "2027-07-31T16:00", "cells": 4, "timezone": "Europe/Berlin"}, "query_budget": null, "symmetric": false, "breaks": []}', 'f0f59e2078ef955cabe188bfb83336677458044a00f732c3fcd77a3183a3c917', '2026-12-20T03:12:29.833Z', 'finished', NULL, '{"protocol": "one-round", "precision": 1e-06, "order": ["Ana", "Ben"], "allocation": [{"seat": "Ana", "pieces": [[0.0, 0.5]], "value": 1.0}, {"seat": "Ben", "pieces": [[0.5, 1.0]], "value": 1.0}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.0, "egalitarian": 1.0, "nash": 1.0}, "values": {"Ana": {"Ana": 1.0, "Ben": 0.0}, "Ben": {"Ana": 0.0, "Ben": 1.0}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 1.0}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 8, "rounds": 1}, "unallocated": [], "revision": 0}', '1c075e9c237f8d06b2bd059fcd0c0d60fe884bb2a7fee950e92bc6b334c6cea1', NULL, NULL, true, false);
INSERT INTO public.sessions VALUES ('4c1b81025c667b85', 'Poll', 'one-round', '{"title": "Poll", "protocol": "one-round", "precision": null, "audit": true, "answer_timeout": null, "on_timeout": "fail", "on_inconsistent": "refuse", "baseline": null, "burden": false, "max_pieces": null, "min_length": 1, "balanced": false, "seed": 48197917890213, "sealed": true, "negotiate": true, "seats": [{"name": "Ana", "bot": true}, {"name": "Ben", "bot": true}], "cake": {"start": "2027-07-03", "end": "2027-07-31", "cells": 4}, "query_budget": null, "symmetric": false, "breaks": []}', '96acb688f3e525a935896ee403e896315e8b2dd34471ae4fea1f53235eed95da', '2026-12-20T03:12:30.059Z', 'finished', NULL, '{"protocol": "one-round", "precision": 1e-06, "order": ["Ana", "Ben"], "allocation": [{"seat": "Ana", "pieces": [[0.0, 0.5]], "value": 1.0}, {"seat": "Ben", "pieces": [[0.5, 1.0]], "value": 1.0}], "left": [], "certificate": {"promise": "ef1", "met": true, "gap": 0.0, "uncertainty": 0.0, "reason": null, "reason_code": null, "wronged": [], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": null, "witness": null, "max_envy": 0.0, "envious": [], "proportional": true, "equitability": 0.0, "pareto_optimal": null, "welfare": {"utilitarian": 2.0, "egalitarian": 1.0, "nash": 1.0}, "values": {"Ana": {"Ana": 1.0, "Ben": 0.0}, "Ben": {"Ana": 0.0, "Ben": 1.0}}, "envy": "none", "short": [], "best_possible": true, "bound": {"unallocated": 0, "gap": 0.0, "max_envy": 0.0, "welfare": 1.0}, "stand_ins": [], "met_with_stand_ins": true}, "explanation": null, "cost": {"queries": 8, "rounds": 1}, "unallocated": [], "revision": 0}', '6e7e49542d954298a1fad72345b283007aab51cc46df4a412dafbb220f6e3691', NULL, NULL, true, true);
INSERT INTO public.sessions VALUES ('98df99c39c14a025', 'Two phases (1)', 'cut-and-choose', '{"title": "Two phases (1)", "protocol": "cut-and-choose", "precision": null, "audit": false, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "baseline": null, "retract": "round", "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "query_budget": null, "symmetric": false, "breaks": [], "options": {"moves": true}}', '36b7f6f1eff39b10fd83ec9826741d1c4255ea4c3d53bde42e7399cc579a3f3c', '2026-12-20T03:12:30.268Z', 'finished', NULL, '{"protocol": "cut-and-choose", "precision": 0.02, "order": ["Player 1", "Player 2"], "allocation": [{"seat": "Player 1", "pieces": [[0.0, 0.33]], "value": null}, {"seat": "Player 2", "pieces": [[0.33, 1.0]], "value": 0.84}], "left": [], "certificate": {"promise": "envy-free", "met": false, "gap": 1.0, "uncertainty": 0.01, "reason": "The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.", "reason_code": "short_of_promise", "wronged": ["Player 1"], "assumes_mlrp": false, "mlrp_granted": false, "mlrp": "consistent", "witness": null, "max_envy": null, "envious": [], "proportional": null, "equitability": null, "pareto_optimal": null, "welfare": {"utilitarian": null, "egalitarian": null, "nash": null}, "values": {"Player 1": {"Player 1": null, "Player 2": null}, "Player 2": {"Player 1": 0.16, "Player 2": 0.84}}, "stand_ins": [], "met_with_stand_ins": false}, "explanation": "The answers leave room for envy beyond the precision, felt by Player 1. Some of the values were not measured.", "cost": {"queries": 2, "rounds": 2}}', '956db27750e6697cd2385a330456d6b92b556e89520ef016f0352cc0a5972026', NULL, NULL, false, false);
INSERT INTO public.sessions VALUES ('15fbd32a54f032f5', 'Two phases (2)', 'cut-and-choose', '{"title": "Two phases (2)", "protocol": "cut-and-choose", "precision": null, "audit": false, "answer_timeout": 5000.0, "on_timeout": "stand-in", "on_inconsistent": "record", "baseline": null, "retract": "round", "seats": [{"name": "Player 1"}, {"name": "Player 2"}], "cake": {"start": 0, "end": 1}, "query_budget": null, "symmetric": false, "breaks": [], "options": {"moves": true}}', '48092cdf77641d3897dae4e9e9914eb55410861c1c85ad43e6089161c6da43f5', '2026-12-20T03:12:30.677Z', 'running', NULL, NULL, NULL, NULL, NULL, false, false);
INSERT INTO public.studies VALUES ('e96810037faa492e', 'Two phases', 'version = 2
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
', '2026-12-20T03:12:30.169Z', false, false, true, 1.5936458110809326, 1797736350.792801, '[2]', 1, 2);
INSERT INTO public.study_cohorts VALUES ('e96810037faa492e', 1, 0, 2, 2, false);
INSERT INTO public.study_groups VALUES ('e96810037faa492e', 1, 1, 1, 0, '[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 215630897873499, "tenths": 495, "done_trading": false, "owed": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4229211519988752, "tenths": 835, "done_trading": false, "owed": null}]', '98df99c39c14a025', false, false, NULL);
INSERT INTO public.study_groups VALUES ('e96810037faa492e', 2, 1, 2, 0, '[{"name": "Player 1", "participant": 2, "valuation": {"family": "steps", "heights": [3, 1]}, "seed": 1372863812910544, "tenths": null, "done_trading": false, "owed": null}, {"name": "Player 2", "participant": 1, "valuation": {"family": "steps", "heights": [1, 3]}, "seed": 4468711000898835, "tenths": null, "done_trading": false, "owed": null}]', '15fbd32a54f032f5', true, false, NULL);
INSERT INTO public.study_identities VALUES ('e96810037faa492e', 1, 'prolific:desk 1', '6224659f36e31d9b1a49e25691489fe6fc6ba1714e188421ab47812296d1be1c', 'desk 1', NULL, NULL);
INSERT INTO public.study_identities VALUES ('e96810037faa492e', 2, 'prolific:desk 2', 'f59b4f386e793930eb2ea9d08b05a16826699ba7e62274cb872d404673dbd231', 'desk 2', NULL, NULL);
INSERT INTO public.study_identities VALUES ('e96810037faa492e', 3, 'prolific:desk 3', '94e581d11022c83cfae37df7682fd88d38ae5176bfd035657687771d0e80a7cb', 'desk 3', NULL, NULL);
INSERT INTO public.study_identities VALUES ('e96810037faa492e', 4, 'prolific:desk 4', 'd05abb8df84ed4fb4d463d739f09511f87feaa34300bc9d7b2cd9d6b3f6ce107', 'desk 4', NULL, NULL);
INSERT INTO public.study_participants VALUES ('e96810037faa492e', 1, 1, 2, 0, 'prolific', '2026-12-20T03:12:30.204Z', 'playing', 1.4765138626098633, 1.546034812927246, 1, 1, 2, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.study_participants VALUES ('e96810037faa492e', 2, 1, 2, 0, 'prolific', '2026-12-20T03:12:30.222Z', 'playing', 1.4765138626098633, 1.546034812927246, 1, 0, 2, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.study_participants VALUES ('e96810037faa492e', 4, 0, 0, 0, 'prolific', '2026-12-20T03:12:30.767Z', 'reading', 1.5630459785461426, 1.5630459785461426, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.study_participants VALUES ('e96810037faa492e', 3, 1, 0, 0, 'prolific', '2026-12-20T03:12:30.750Z', 'lobby', 1.575814962387085, 1.575814962387085, NULL, NULL, NULL, NULL, NULL, NULL, NULL, '[]', NULL);
INSERT INTO public.study_responses VALUES ('e96810037faa492e', 1, 1, 'quiz', NULL, '[1]');
INSERT INTO public.study_responses VALUES ('e96810037faa492e', 2, 1, 'quiz', NULL, '[1]');
INSERT INTO public.study_responses VALUES ('e96810037faa492e', 3, 1, 'quiz', NULL, '[1]');
ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT pk_allocations PRIMARY KEY (session_id, piece_start);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT pk_events PRIMARY KEY (session_id, seq);
ALTER TABLE ONLY public.feeds
    ADD CONSTRAINT pk_feeds PRIMARY KEY (session_id, owner_hash, whose);
ALTER TABLE ONLY public.group_links
    ADD CONSTRAINT pk_group_links PRIMARY KEY (session_id);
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
ALTER TABLE ONLY public.study_pictures
    ADD CONSTRAINT pk_study_pictures PRIMARY KEY (study_id, name);
ALTER TABLE ONLY public.study_responses
    ADD CONSTRAINT pk_study_responses PRIMARY KEY (study_id, participant, form, turn);
ALTER TABLE ONLY public.feeds
    ADD CONSTRAINT uq_feeds_token_hash UNIQUE (token_hash);
ALTER TABLE ONLY public.group_links
    ADD CONSTRAINT uq_group_links_token_hash UNIQUE (token_hash);
ALTER TABLE ONLY public.seats
    ADD CONSTRAINT uq_seats_token_hash UNIQUE (token_hash);
ALTER TABLE ONLY public.study_identities
    ADD CONSTRAINT uq_study_identities_study_id_handle UNIQUE (study_id, handle);
CREATE INDEX ix_seats_mqtt_client ON public.seats USING btree (mqtt_client);
CREATE INDEX ix_sessions_created ON public.sessions USING btree (created);
CREATE INDEX ix_sessions_driver ON public.sessions USING btree (driver);
CREATE INDEX ix_sessions_status_created ON public.sessions USING btree (status, created);
CREATE INDEX ix_sessions_wakes ON public.sessions USING btree (wakes);
CREATE INDEX ix_study_groups_study_id_open ON public.study_groups USING btree (study_id, open);
CREATE INDEX ix_study_participants_study_id_stage ON public.study_participants USING btree (study_id, stage);
ALTER TABLE ONLY public.allocations
    ADD CONSTRAINT fk_allocations_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT fk_events_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.feeds
    ADD CONSTRAINT fk_feeds_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.group_links
    ADD CONSTRAINT fk_group_links_session_id FOREIGN KEY (session_id) REFERENCES public.sessions(id) ON DELETE CASCADE;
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
ALTER TABLE ONLY public.study_pictures
    ADD CONSTRAINT fk_study_pictures_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.study_responses
    ADD CONSTRAINT fk_study_responses_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;
