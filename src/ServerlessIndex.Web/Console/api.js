// The key lasts as long as the tab, and travels only in a header.
const KEY = 'sindex-key';

export class ApiError extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Who is signed in, once the server has said. @type {{ current: Session | null }} */
export const session = { current: null };

export const isOperator = () => session.current?.role === 'operator';

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** @param {string | null} key */
export function useKey(key) {
  if (key === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, key);
  session.current = null;
}

/** A template tag that escapes each value, so that none can add to a path. @param {TemplateStringsArray} parts @param {...string} values */
export function path(parts, ...values) {
  return String.raw({ raw: parts }, ...values.map(encodeURIComponent));
}

/** @param {string} address @param {Query} query Fields with no value are left out. */
export function withQuery(address, query) {
  const fields = Object.entries(query).filter(([, value]) => (value ?? '') !== '').map(([name, value]) => [name, String(value)]);
  return fields.length === 0 ? address : `${address}?${new URLSearchParams(fields)}`;
}

/** @param {string} address @param {RequestInit} [options] */
async function send(address, options = {}) {
  const key = sessionStorage.getItem(KEY);
  const reply = await fetch(address, { ...options, headers: { ...options.headers, ...(key && { 'X-Api-Key': key }) } }).catch(() => {
    throw new ApiError(0, 'The server did not answer. Check that it is running.');
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({}));
  throw new ApiError(reply.status, problem.detail ?? `The server answered ${reply.status}.`);
}

/** @template T @param {string} address @param {Query} [query] @returns {Promise<T>} */
export async function get(address, query = {}) {
  return (await send(withQuery(address, query))).json();
}

/** @param {string} address @param {object} fields @returns {Promise<{ status_url?: string }>} */
export async function post(address, fields) {
  return (await send(address, { method: 'POST', headers: { 'Content-Type': 'application/json' }, body: JSON.stringify(fields) })).json();
}

/** @param {string} name @param {Blob} file */
export async function upload(name, file) {
  await send(withQuery('/api/files', { name }), { method: 'POST', headers: { 'Content-Type': 'application/octet-stream' }, body: file });
}

/** Each page of a reply. @param {string} address @returns {AsyncGenerator<Response>} */
export async function* pages(address) {
  for (let next = /** @type {string | undefined} */ (address); next;) {
    const reply = await send(next);
    next = /^<(\/api\/[^>]*)>/.exec(reply.headers.get('Link') ?? '')?.[1];
    yield reply;
  }
}

/** A plain link could not carry the key, so the file is fetched and then saved. @param {string} address @param {string} name */
export async function download(address, name) {
  const parts = [];
  for await (const page of pages(address)) parts.push(parts.length === 0 ? await page.blob() : (await page.text()).replace(/^.*\n/, ''));
  const link = Object.assign(document.createElement('a'), { href: URL.createObjectURL(new Blob(parts)), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
