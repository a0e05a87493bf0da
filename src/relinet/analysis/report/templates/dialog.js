// One run in full: its figures, its log, and how it converged beside the other runs on its instance.

const MAX_PEERS = 6;

class RunDialog {
  constructor(runs) {
    this.runs = runs;
    this.chunks = [];
    this.box = document.querySelector("dialog");
    this.box.addEventListener("click", (event) => event.target === this.box && this.box.close());
  }

  async stored(run) {
    const number = Math.floor(run / this.runs.chunk);
    const chunk = await (this.chunks[number] ??= unpack(document.getElementById(`chunk-${number}`)));
    const at = run % this.runs.chunk;
    const events = (values) => values.subarray(chunk.starts[at], chunk.starts[at + 1]);
    return {
      log: chunk.logs[at],
      message: chunk.messages[at],
      details: chunk.details[at],
      cuts: chunk.cuts[at],
      seconds: events(chunk.seconds),
      design: events(chunk.objectives),
      bound: events(chunk.bounds),
    };
  }

  name(run) {
    const seed = this.runs.word("Seed", run);
    return this.runs.word("Method", run) + (seed ? `, seed ${seed}` : "");
  }

  facts(run, stored) {
    const { words, numbers } = this.runs;
    // Python writes NaN and Infinity, which JSON lacks.
    const entries = (text) =>
      Object.entries(JSON.parse(text?.replace(/(?<=": )(NaN|-?Infinity)/g, "null") ?? "{}") ?? {});
    const shown = (value) => (typeof value === "number" ? formatted(value, "exact") : JSON.stringify(value));
    return [
      ...words.map((column) => [column.label, wordOf(column, run)]),
      ...numbers.map(({ label, values, style }) => [label, formatted(values[run], style)]),
      ...entries(stored.cuts).map(([family, count]) => [`${family} cuts`, shown(count)]),
      ...entries(stored.details).map(([name, value]) => [name, typeof value === "string" ? value : shown(value)]),
    ].filter(([, text]) => text && text !== "—");
  }

  async traces(run, look, kinds) {
    const stored = await this.stored(run);
    return kinds.flatMap((kind) => {
      const known = (_, at) => Number.isFinite(stored[kind][at]) && stored.seconds[at] > 0;
      const [x, y] = [stored.seconds.filter(known), stored[kind].filter(known)];
      const trace = { name: `${this.name(run)}: ${kind}`, look, shape: "steps", x, y, runs: [run] };
      return x.length ? [{ ...trace, cited: kind === "bound" }] : [];
    });
  }

  async open(run) {
    const part = (selector) => this.box.querySelector(selector);
    const stored = await this.stored(run);
    const peers = [...this.runs.all.filter((other) => this.runs.instances[other] === this.runs.instances[run])];
    const others = peers.filter((other) => other !== run);
    part("h2").textContent = `${this.name(run)} on ${this.runs.word("Network", run)}`;
    part(".message").textContent = stored.message;
    part("pre").textContent = stored.log || "This run wrote no log.";
    const fact = ([label, text]) => element("div", {}, element("dt", {}, label), element("dd", {}, text));
    part("dl").replaceChildren(...this.facts(run, stored).map(fact));
    const limits = this.runs.column("Limit (s)")?.values ?? [];
    const limit = (other) =>
      limits[other] && limits[other] !== limits[run] ? `, limit ${formatted(limits[other], "rounded")} s` : "";
    const link = (other) =>
      element("button", { textContent: this.name(other) + limit(other), onclick: () => this.open(other) });
    part(".peers").replaceChildren(
      ...(others.length ? ["On the same instance:", ...others.slice(0, 40).map(link)] : []),
    );
    const own = await this.traces(run, 0, ["design", "bound"]);
    const beside = await Promise.all(
      others.slice(0, MAX_PEERS).map((other, at) => this.traces(other, at + 1, ["design"])),
    );
    if (!this.box.open) this.box.showModal();
    part(".convergence").hidden = !own.length;
    const panel = {
      x: { label: "Seconds", log: true },
      y: { label: "Objective", exact: true },
      traces: [...own, ...beside.flat()],
    };
    if (own.length) await drawPanel(part(".convergence"), panel, this.runs, 280);
  }
}
