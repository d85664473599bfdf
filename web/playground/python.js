// Python in a worker. It cannot be interrupted there, so to stop it is to start another.

export class Stopped extends Error {}

export class Python {
  #worker;
  #waiting = new Map();
  #count = 0;
  #failure;

  // `onChange` hears of each change in `loading` and `isBusy`.
  constructor(onChange) {
    this.onChange = onChange;
    this.#start();
  }

  get isBusy() {
    return this.#waiting.size > 0;
  }

  ask(name, request) {
    if (this.#failure) this.#start();
    return new Promise((resolve, reject) => {
      this.#waiting.set(++this.#count, { resolve, reject });
      this.#worker.postMessage({ id: this.#count, name, request });
      this.onChange();
    });
  }

  stop() {
    this.#end(new Stopped());
    this.#start();
    this.onChange();
  }

  #start() {
    this.#failure = null;
    this.loading = { done: 0, doing: "Loading Python" };
    this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.#worker.onerror = (event) => this.#fail(event.message ?? "its files are missing");
    this.#worker.onmessage = ({ data }) => {
      if (data.failure) return this.#fail(data.failure);
      if ("loading" in data) this.loading = data.loading;
      this.#waiting.get(data.id)?.resolve(data.answer);
      this.#waiting.delete(data.id);
      this.onChange();
    };
  }

  #fail(cause) {
    this.#failure = new Error(`Python has stopped: ${cause}. Solve starts it again.`);
    this.loading = null;
    this.#end(this.#failure);
    this.onChange();
  }

  #end(reason) {
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }
}
