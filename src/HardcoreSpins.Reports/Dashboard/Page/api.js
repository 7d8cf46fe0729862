// Asks the server's JSON routes. The module has no state; each RemoteTable holds the rows that it has fetched.

const timeoutMilliseconds = 60000;

/** Thrown when the server does not answer. That is no bug: it happens whenever a run's process ends. */
export class NoAnswerError extends Error {}

/** The answer of the route `api/ROUTE`, or null if the server has no such thing. */
export async function fetchJson(route, query = {}) {
  const url = `api/${route}?${new URLSearchParams(query)}`;
  try {
    const response = await fetch(url, { signal: AbortSignal.timeout(timeoutMilliseconds) });
    if (response.ok) return await response.json();
    if (response.status === 404) return null;
  } catch (cause) {
    throw new NoAnswerError(route, { cause });
  }
  throw new NoAnswerError(route);
}

/** The page's copy of a table on the server. After the first answer, only the rows that changed are sent. */
export class RemoteTable {
  #route;
  #rowsByKey = new Map();
  // The server's version of the table that the rows are from; 0 before the first answer.
  #version = 0;

  constructor(route) {
    this.#route = route;
  }

  /** In the server's order. */
  get rows() {
    return [...this.#rowsByKey.values()];
  }

  /** Brings the rows up to date, and returns the server's whole answer. */
  async refresh() {
    const answer = await fetchJson(this.#route, { since: this.#version });
    if (answer.whole) this.#rowsByKey.clear();
    for (const row of answer.rows) this.#rowsByKey.set(row.key, row);
    this.#version = answer.version;
    return answer;
  }
}
