import { tellRetention } from "../lib/retention.js";
import { frame } from "../lib/widgets.js";
import { mountSeat } from "../seat/seat.js";

mountSeat({ token: location.hash.slice(1), container: frame({ links: false }) });
tellRetention();
