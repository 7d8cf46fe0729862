/** Thrown when the run does not answer, which is how every run ends. */
export class Unanswered extends Error {}

export async function get(route, query = {}) {
  try {
    const response = await fetch(`api/${route}?${new URLSearchParams(query)}`, { signal: AbortSignal.timeout(60000) });
    if (response.ok) return await response.json();
    if (response.status === 404) return null;
  } catch (cause) {
    throw new Unanswered(route, { cause });
  }
  throw new Unanswered(route);
}

/** The page's copy of a table. After the first answer, only the rows that changed are sent. */
export class Rows {
  #rows = new Map();
  #version = 0;

  constructor(route) {
    this.route = route;
  }

  get all() {
    return [...this.#rows.values()];
  }

  async refresh() {
    const answer = await get(this.route, { since: this.#version });
    if (answer.whole) this.#rows.clear();
    for (const row of answer.rows) this.#rows.set(row.key, row);
    this.#version = answer.version;
    return answer;
  }
}

/** Spaces out costly drawing, because the browser may share its cores with the simulation. */
export class Pace {
  static share = 0.01;
  static longestPause = 20000;
  #due = 0;

  get isDue() {
    return performance.now() >= this.#due;
  }

  async run(work) {
    const start = performance.now();
    await work();
    const end = performance.now();
    this.#due = end + Math.min((end - start) / Pace.share, Pace.longestPause);
  }
}
