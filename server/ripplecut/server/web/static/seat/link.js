/** A websocket that keeps coming back, and notices when a sleeping phone has left it dead. */

import { address } from "../lib/api.js";

const PING_EVERY = 20_000;
const PATIENCE = 8000;

export class Link {
  /** @type {WebSocket | null} */
  #socket = null;
  #timer = 0;
  #failures = 0;
  #expecting = false;
  #closed = new AbortController();
  #hello;
  #received;
  #lost;

  /**
   * @param {object} hello The first message of each connection.
   * @param {(message: any) => void} received
   * @param {() => void} lost
   */
  constructor(hello, received, lost) {
    this.#hello = hello;
    this.#received = received;
    this.#lost = lost;
    const options = { signal: this.#closed.signal };
    const wake = () => this.#wake();
    document.addEventListener("visibilitychange", wake, options);
    addEventListener("online", wake, options);
    // A socket outlives its network by many seconds, during which an answer would seem to be on its way.
    addEventListener("offline", () => this.retry(), options);
    addEventListener("pageshow", wake, options);
    this.#connect();
  }

  /**
   * Send if there is a connection. Every message gets a reply, so silence means that it is dead.
   * @param {object} message
   */
  send(message) {
    if (this.#socket?.readyState !== WebSocket.OPEN) return;
    this.#socket.send(JSON.stringify(message));
    this.#expectReply();
  }

  /** Give up this connection, and make another soon. */
  retry() {
    this.#drop();
    const delay = Math.min(250 * 2 ** this.#failures++, 4000);
    this.#after(delay * (0.5 + Math.random()), () => this.#connect());
    this.#lost();
  }

  close() {
    this.#drop();
    this.#closed.abort();
  }

  #connect() {
    this.#drop();
    const socket = new WebSocket(address("ws/v1").href.replace(/^http/, "ws"));
    socket.onopen = () => this.send(this.#hello);
    socket.onclose = () => this.retry();
    socket.onmessage = ({ data }) => {
      const message = JSON.parse(data);
      if (message.type !== "error") this.#failures = 0;
      this.#expecting = false;
      this.#after(PING_EVERY, () => this.send({ type: "ping" }));
      this.#received(message);
    };
    this.#socket = socket;
    this.#expectReply();
  }

  #expectReply() {
    if (!this.#expecting) this.#after(PATIENCE * Math.min(1 + this.#failures, 4), () => this.retry());
    this.#expecting = true;
  }

  #wake() {
    if (document.hidden) return;
    if (this.#socket) this.send({ type: "ping" });
    else this.#connect();
  }

  #drop() {
    clearTimeout(this.#timer);
    if (this.#socket) Object.assign(this.#socket, { onopen: null, onclose: null, onmessage: null }).close();
    this.#socket = null;
    this.#expecting = false;
  }

  /**
   * @param {number} milliseconds
   * @param {() => void} action
   */
  #after(milliseconds, action) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(action, milliseconds);
  }
}
