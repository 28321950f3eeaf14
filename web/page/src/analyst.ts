// Answers questions about the text in the editor. It has an engine to itself,
// so types and errors keep coming while a program runs.

import { type Engine, Lost } from "./engine";
import type { Given, Method, Result } from "./protocol";
import type { Workspace } from "./workspace";

export class Analyst {
  private edition = new AbortController();

  constructor(
    private readonly engine: Engine,
    readonly workspace: Workspace,
  ) {
    workspace.subscribe(() => {
      this.edition.abort();
      this.edition = new AbortController();
    });
  }

  /** Asks about the text as it is now. An edit or a signal overtakes the question, which then gives undefined. */
  async ask<M extends Method>(method: M, given: Given<M>, stale?: AbortSignal): Promise<Result<M> | undefined> {
    const signal = stale ? AbortSignal.any([this.edition.signal, stale]) : this.edition.signal;
    try {
      const result = await this.call(method, given, signal);
      return signal.aborted ? undefined : result;
    } catch (error) {
      if (signal.aborted) return undefined;
      throw error;
    }
  }

  /** Asks something that an edit does not make stale. */
  async call<M extends Method>(method: M, given: Given<M>, signal?: AbortSignal): Promise<Result<M>> {
    const attempt = () => this.engine.call(method, given, this.workspace.desk, signal);
    try {
      return await attempt();
    } catch (error) {
      if (error instanceof Lost) return attempt(); // an earlier question may have been to blame
      throw error;
    }
  }
}
