// Brings the page to life. Without scripts it still has every table, and every plot as a picture.

function whenSeen(target, act) {
  const observer = new IntersectionObserver(
    (entries) => {
      if (entries.some((entry) => entry.isIntersecting)) (observer.disconnect(), act());
    },
    { rootMargin: "400px" },
  );
  observer.observe(target);
}

function onPress(target, act) {
  target.tabIndex = 0;
  target.classList.add("leads");
  // A click that ends the marking of some text is no request.
  target.addEventListener("click", (event) => getSelection().isCollapsed && act(event));
  target.addEventListener("keydown", (event) => event.key === "Enter" && (event.preventDefault(), act(event)));
  return target;
}

// A row's heading leads to the row's runs, and a cell to those that are also its column's.
function linkTable(figure, { title, rows, columns }, sets, runs) {
  for (const [at, line] of [...figure.querySelectorAll("tbody tr")].entries()) {
    onPress(line, ({ target }) => {
      const column = columns[[...line.querySelectorAll("td")].indexOf(target.closest("td"))];
      const among = column && new Set(sets[column.set]);
      const found = sets[rows[at].set].filter((run) => !among || among.has(run));
      runs.choose(found, [title, rows[at].name, column?.name], line);
    });
  }
}

async function start() {
  const { colours, charts, tables, sets, runs: index } = await unpack(document.getElementById("content"));
  const runs = index && new RunList(document.querySelector(".runs").closest("section"), index, colours);
  for (const figure of document.querySelectorAll("[data-chart]")) {
    whenSeen(figure, () => drawChart(figure, charts[figure.dataset.chart], runs ?? { colours }));
  }
  for (const figure of runs ? document.querySelectorAll("[data-table]") : []) {
    linkTable(figure, tables[figure.dataset.table], sets, runs);
  }
  document.body.classList.add("ready");
}

start();
