// The list of runs from report/run_list.py: filtered, sorted, paged and plotted.

const PAGE_LENGTH = 25;
const MAX_CHOICES = 300; // A column with more values is filtered by typing.
const MAX_SERIES = 24;
const COMPARISONS = { "<": (a, b) => a < b, ">": (a, b) => a > b, "<=": (a, b) => a <= b, ">=": (a, b) => a >= b };
const byWords = new Intl.Collator("en", { numeric: true }).compare;

function wordOf(column, run) {
  return column?.values[column.codes[run]]?.join(", ") ?? "";
}

class RunList {
  constructor(section, index, colours) {
    Object.assign(this, index, { section, colours, chosen: null, order: null, page: 0 });
    this.all = Int32Array.from({ length: this.count }, (_, run) => run);
    this.parameters = this.words.filter(({ role }) => role === "parameter");
    this.columns = [
      ...this.words.filter(({ role }) => role === "listed"),
      ...(this.parameters.length ? [{ label: "Parameters" }] : []),
      ...this.numbers.filter(({ listed }) => listed),
    ];
    this.dialog = new RunDialog(this);
    this.buildFilters();
    this.buildTable();
    this.buildAxes();
    this.refresh();
    whenSeen(this.part(".explorer"), () => ((this.seen = true), this.plot()));
  }

  part(selector) {
    return this.section.querySelector(selector);
  }

  column(label) {
    return [...this.words, ...this.numbers].find((column) => column.label === label && column.role !== "parameter");
  }

  word(label, run) {
    return wordOf(this.column(label), run);
  }

  settings(run) {
    const given = this.parameters.filter(({ codes }) => codes[run] >= 0);
    return given.map((column) => `${column.label}=${wordOf(column, run)}`).join(", ");
  }

  describe = (run) =>
    [this.word("Network", run), this.settings(run), this.word("Status", run)].filter(Boolean).join("; ");

  // Shows the runs behind a click on `origin`: one in full, and several in the list.
  choose = (runs, names, origin) => {
    if (runs.length === 1) return this.dialog.open(runs[0]);
    this.chosen = { runs: Int32Array.from(new Set(runs)).sort(), origin };
    this.part(".chosen span").textContent = names.filter(Boolean).join(" › ");
    if (!this.section.contains(origin)) this.part("form").reset();
    this.refresh();
    this.section.scrollIntoView();
  };

  buildFilters() {
    const form = this.part("form");
    this.facets = this.words
      .filter(({ role }) => role !== "key")
      .flatMap((column) => {
        const choices = [...new Set(column.values.flat())].sort(byWords);
        if (choices.length > MAX_CHOICES || choices.length < (column.role === "listed" ? 2 : 1)) return [];
        const options = choices.map((choice) => new Option(choice, choice));
        const select = element("select", { ariaLabel: column.label }, new Option(`${column.label}: all`), ...options);
        form.append(select);
        return [{ column, select }];
      });
    form.addEventListener("input", () => this.refresh());
    form.addEventListener("submit", (event) => event.preventDefault());
    this.part(".back").addEventListener("click", () => this.chosen.origin.scrollIntoView({ block: "center" }));
    this.part(".forget").addEventListener("click", () => ((this.chosen = null), this.refresh()));
  }

  buildTable() {
    for (const column of this.columns) {
      const button = element("button", { textContent: column.label, disabled: !column.values });
      const heading = element("th", { scope: "col", className: column.style ? "" : "text" }, button);
      button.addEventListener("click", () => this.sortBy(column, heading));
      this.part("thead tr").append(heading);
    }
    for (const [name, step] of [
      [".previous", -1],
      [".next", 1],
    ]) {
      this.part(name).addEventListener("click", () => ((this.page += step), this.list()));
    }
  }

  buildAxes() {
    const groups = this.words.filter(
      ({ role, values }) => role !== "key" && values.length && values.length <= MAX_CHOICES,
    );
    this.axes = { x: [...this.numbers, ...groups], y: [...this.numbers, ...groups], colour: groups };
    for (const [name, label] of Object.entries({ x: "Seconds", y: "Method", colour: "Status" })) {
      const chosen = this.column(label);
      this.part(`[name=${name}]`).append(...this.axes[name].map((c) => new Option(c.label, "", false, c === chosen)));
    }
    this.part(".axes").addEventListener("input", () => this.plot());
  }

  // Words match from their start, so that "feasible" does not find "infeasible".
  test(word) {
    const [, name, sign, limit] = word.match(/^(.+?)([<>]=?)(.+)$/) ?? [];
    const metric = this.numbers.find(
      ({ label }) => label.toLowerCase().replace(/\W/g, "") === name?.replace(/\W|_/g, ""),
    );
    const threshold = parseFloat(limit) / (limit?.endsWith("%") ? 100 : 1);
    if (metric) return (run) => COMPARISONS[sign](metric.values[run], threshold);
    const columns = this.words.map((column) => {
      column.searched ??= column.values.map((parts) => ` ${parts.join(" ")}`.toLowerCase());
      const named = (text) => `${column.label.toLowerCase()}=${text.trim()}` === word;
      return { codes: column.codes, found: column.searched.map((text) => text.includes(` ${word}`) || named(text)) };
    });
    return (run) => columns.some(({ codes, found }) => found[codes[run]]);
  }

  refresh() {
    const tests = this.part("input")
      .value.toLowerCase()
      .split(/\s+/)
      .filter(Boolean)
      .map((word) => this.test(word));
    for (const { column, select } of this.facets.filter(({ select }) => select.selectedIndex)) {
      const found = column.values.map((parts) => parts.includes(select.value));
      tests.push((run) => found[column.codes[run]]);
    }
    this.shown = (this.chosen?.runs ?? this.all).filter((run) => tests.every((test) => test(run)));
    if (this.order) this.shown.sort(this.order);
    this.part(".chosen").hidden = !this.chosen;
    this.page = 0;
    this.list();
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.plot(), 200);
  }

  sortBy(column, heading) {
    const sign = heading.ariaSort === "ascending" ? -1 : 1;
    for (const other of heading.parentElement.cells) other.ariaSort = null;
    heading.ariaSort = sign > 0 ? "ascending" : "descending";
    const keys = column.style ? column.values : this.ranked(column).places;
    // A missing value comes last in either direction.
    this.order = (a, b) => Number.isNaN(keys[a]) - Number.isNaN(keys[b]) || sign * (keys[a] - keys[b]) || a - b;
    this.shown.sort(this.order);
    this.page = 0;
    this.list();
  }

  // Gives the values that `runs` have in a column of words, in order, and each run's place among them.
  ranked(column, runs = this.all) {
    const name = (code) => column.values[code].join(", ");
    const codes = [...new Set(runs.map((run) => column.codes[run]))].filter((code) => code >= 0);
    const numeric = codes.every((code) => Number.isFinite(+name(code)));
    codes.sort((a, b) => (numeric ? name(a) - name(b) : byWords(name(a), name(b))));
    const ranks = new Map(codes.map((code, rank) => [code, rank]));
    return { names: codes.map(name), places: Float64Array.from(column.codes, (code) => ranks.get(code) ?? NaN) };
  }

  list() {
    const first = this.page * PAGE_LENGTH;
    const runs = [...this.shown.slice(first, first + PAGE_LENGTH)];
    this.part("tbody").replaceChildren(...runs.map((run) => this.line(run)));
    const range =
      this.shown.length > PAGE_LENGTH ? `${formatted(first + 1)} to ${formatted(first + runs.length)} of ` : "";
    this.part("output").textContent =
      `${range}${formatted(this.shown.length)} run${this.shown.length === 1 ? "" : "s"}`;
    this.part(".previous").disabled = !first;
    this.part(".next").disabled = first + runs.length >= this.shown.length;
  }

  line(run) {
    const cells = this.columns.map((column) => {
      if (column.style) return element("td", { textContent: formatted(column.values[run], column.style) });
      if (!column.values) return element("td", { className: "text long", textContent: this.settings(run) });
      const stale = column.label === "Status" && this.word("Stale", run) ? " (stale)" : "";
      return element("td", { className: "text", textContent: wordOf(column, run) + stale });
    });
    return onPress(element("tr", {}, ...cells), () => this.dialog.open(run));
  }

  // Gives an axis of the plot and each run's place on it. Runs with the same word are scattered around it.
  axis(which) {
    const column = this.axes[which][this.part(`[name=${which}]`).selectedIndex];
    const scale = { label: column.label, percent: column.style === "percent" };
    const log = this.part(`[name=log-${which}]`);
    log.disabled = !column.style;
    if (column.style) return { scale: { ...scale, log: log.checked }, places: column.values };
    const { names, places } = this.ranked(column, this.shown);
    const scattered = places.map((place, run) => place + 0.5 * (((run * 0.618034) % 1) - 0.5));
    const ticks = names.map((name, rank) => [rank, name]);
    return { scale: { ...scale, ticks, limits: [-0.5, names.length - 0.5] }, places: scattered };
  }

  plot() {
    if (!this.seen) return;
    const [x, y] = [this.axis("x"), this.axis("y")];
    const colour = this.ranked(this.axes.colour[this.part("[name=colour]").selectedIndex]);
    const fits = ({ scale, places }, run) => (scale.log ? places[run] > 0 : Number.isFinite(places[run]));
    const drawable = this.shown.filter((run) => fits(x, run) && fits(y, run));
    const looks = [...new Set(Array.from(drawable, (run) => colour.places[run]))].sort((a, b) => a - b);
    const traces = looks.slice(0, MAX_SERIES).map((look) => {
      const runs = drawable.filter((run) => Object.is(colour.places[run], look));
      const [across, up] = [x, y].map(({ places }) => Float64Array.from(runs, (run) => places[run]));
      const name = colour.names[look] ?? "—";
      return { name, look: look || 0, shape: "points", x: across, y: up, runs, owners: runs.map((_, at) => at) };
    });
    const hidden = this.shown.length - traces.reduce((sum, { runs }) => sum + runs.length, 0);
    this.part(".undrawn").textContent = hidden
      ? `Not drawn, for want of a value or a colour: ${formatted(hidden)}.`
      : "";
    const height = Math.max(330, 90 + 22 * Math.min(y.scale.ticks?.length ?? 0, 40));
    drawPanel(this.part(".explorer"), { x: x.scale, y: y.scale, traces }, this, height);
  }
}
