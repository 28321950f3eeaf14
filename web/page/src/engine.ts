// One poly, in a worker of its own, so that nothing it does can freeze the page.

import type { Desk, Given, Message, Method, Report, Result } from "./protocol";
import { site } from "./site";

/** How long a worker may ignore a cancellation before it is ended, in milliseconds. */
const grace = 5000;

/** Why a request failed if its worker had to be ended. The next request starts another. */
export class Lost extends Error {}

interface Waiting {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

export class Engine {
  private started?: Promise<Worker>;
  private worker?: Worker;
  private known?: Desk;
  private lastId = 0;
  private readonly waiting = new Map<number, Waiting>();

  constructor(
    private readonly module: Promise<WebAssembly.Module>,
    private readonly listen?: (report: Report) => void,
  ) {}

  start(): Promise<Worker> {
    this.started ??= this.module.then(
      (module) =>
        new Promise((resolve, reject) => {
          const worker = new Worker(site.worker);
          worker.onmessage = ({ data }: MessageEvent<string>) => {
            const report: Report = JSON.parse(data);
            if (report.kind === "ready") resolve(worker);
            else this.receive(report);
          };
          worker.onerror = (event) => {
            event.preventDefault();
            const lost = new Lost(event.message ?? `${site.worker.split("?")[0]} did not load`);
            reject(lost);
            this.end(lost);
          };
          worker.postMessage(module);
          this.worker = worker;
        }),
    );
    return this.started;
  }

  /** Makes a request about a desk. A signal interrupts it, as Ctrl-C would. */
  async call<M extends Method>(method: M, given: Given<M>, desk: Desk, signal?: AbortSignal): Promise<Result<M>> {
    await this.start();
    signal?.throwIfAborted();
    const id = ++this.lastId;
    let lastResort = 0;
    const cancel = () => {
      this.send({ cancel: id });
      lastResort = setTimeout(() => this.end(new Lost("it did not answer")), grace);
    };
    signal?.addEventListener("abort", cancel);
    this.send({ id, method, given, desk: desk === this.known ? undefined : desk });
    this.known = desk;
    try {
      return (await new Promise((resolve, reject) => this.waiting.set(id, { resolve, reject }))) as Result<M>;
    } finally {
      signal?.removeEventListener("abort", cancel);
      clearTimeout(lastResort);
      this.waiting.delete(id);
    }
  }

  send(message: Message): void {
    this.worker?.postMessage(JSON.stringify(message));
  }

  private receive(report: Report): void {
    if (report.kind !== "answer") this.listen?.(report);
    else if (report.error) this.waiting.get(report.id)?.reject(new Error(report.error));
    else this.waiting.get(report.id)?.resolve(report.result ?? null);
  }

  private end(why: Lost): void {
    this.worker?.terminate();
    this.started = this.worker = this.known = undefined;
    for (const { reject } of this.waiting.values()) reject(why);
  }
}
