import { ApiError, get, hasKey, session, useKey } from './api.js';
import { filesPage } from './pages/files.js';
import { indexPage } from './pages/index.js';
import { previewPage, reviewPage } from './pages/review.js';
import { runPage, runsPage } from './pages/runs.js';
import { todayPage } from './pages/today.js';
import { el, present } from './shared/dom.js';
import { badge, blank, button, field, form, link, messageOf, notice } from './widgets.js';

/** @type {[RegExp, (...parts: string[]) => Promise<Child | Child[]>][]} */
const PAGES = [
  [/^\/?$/, todayPage],
  [/^\/files$/, filesPage],
  [/^\/runs$/, runsPage],
  [/^\/runs\/([^/]+)$/, runPage],
  [/^\/indices\/([^/]+)\/reviews\/([^/]+)$/, reviewPage],
  [/^\/indices\/([^/]+)\/preview\/([^/]+)$/, previewPage],
  [/^\/indices\/([^/]+)(?:\/([a-z]+))?$/, indexPage],
];

const page = /** @type {HTMLElement} */ (document.getElementById('page'));
let turn = 0;

/** @param {boolean} moved Whether this is another page, rather than the same one with fresh data. */
async function draw(moved) {
  const mine = ++turn;
  const place = location.hash.slice(1);
  page.ariaBusy = 'true';
  const slow = moved ? setTimeout(() => mine === turn && page.replaceChildren(el('div', 'loading')), 250) : undefined;
  const content = await contentOf(place).catch(failure);
  clearTimeout(slow);
  if (mine !== turn) return;
  page.replaceChildren(...present([content]));
  page.ariaBusy = null;
  document.title = `${page.querySelector('h1')?.textContent} · ServerlessIndex`;
  drawHeader(place);
  if (moved) {
    scrollTo(0, 0);
    (session.current ? page : (page.querySelector('input') ?? page)).focus({ preventScroll: true });
  }
}

/** @param {string} place */
async function contentOf(place) {
  session.current = await get('/api/session');
  for (const [pattern, make] of PAGES) {
    const match = pattern.exec(place);
    if (match) return make(...match.slice(1).filter(Boolean).map(decodeURIComponent));
  }
  throw new ApiError(404, 'The console has no page at this address.');
}

/** @param {string} place */
function drawHeader(place) {
  const current = `#/${/^\/(files|runs)/.exec(place)?.[1] ?? ''}`;
  document.querySelectorAll('#places a').forEach(tab => (tab.ariaCurrent = tab.getAttribute('href') === current ? 'page' : null));
  document.getElementById('synthetic')?.toggleAttribute('hidden', !session.current?.synthetic);
  document.getElementById('who')?.replaceChildren(...(session.current?.needs_key ? [badge(session.current.role), button('Sign out', () => signIn(null), 'link')] : []));
}

/** @param {string | null} key */
function signIn(key) {
  useKey(key);
  draw(true);
}

/** @param {unknown} error */
function failure(error) {
  const status = error instanceof ApiError ? error.status : 0;
  if (status === 401) return signInPage();
  return status === 403 || status === 404
    ? blank(status === 403 ? 'For the operator only' : 'Not found', messageOf(error), link('#/', 'Back to today'))
    : blank('This page could not be shown', messageOf(error), button('Try again', () => draw(true)));
}

function signInPage() {
  const wrong = hasKey();
  useKey(null);
  const key = el('input', { type: 'password', required: true, autocomplete: 'current-password', pattern: '[ -~]+' });
  return blank('Sign in', 'Give the reader’s key to look, or the operator’s to act. It is kept until this tab is closed.',
    form('', () => signIn(key.value.trim()), field('Key', key), wrong && notice('bad', null, 'That key was not accepted.'), el('button', 'button primary', 'Sign in')));
}

addEventListener('hashchange', () => draw(true));
addEventListener('refresh', () => draw(false));

// A file that misses the drop zone would otherwise be opened in place of the console.
addEventListener('dragover', event => event.preventDefault());
addEventListener('drop', event => event.preventDefault());
draw(true);
