import { download, path } from './api.js';
import { el, present } from './shared/dom.js';
import { words } from './shared/format.js';

/** @type {Record<string, string[]>} */
const TONES = {
  good: ['published', 'taken in', 'applied', 'succeeded', 'passed', 'addition', 'given'],
  wait: ['waiting', 'late', 'awaited', 'pending', 'needs attention', 'indicative', 'restricted'],
  bad: ['held', 'failed', 'refused', 'overdue', 'deletion'],
  busy: ['publishing', 'running', 'selected', 'fixed'],
};

/** @param {string} status */
export const toneOf = status => Object.keys(TONES).find(tone => TONES[tone].includes(status)) ?? 'plain';

/** @param {string} status */
export const badge = status => el('span', `badge ${toneOf(status)}`, words(status));

/** @param {string} href @param {Child} text */
export const link = (href, text) => el('a', { href }, text);

/** @param {string} id @param {string} [name] */
export const indexLink = (id, name = id) => link(path`#/indices/${id}`, name);

/** @param {string} text @param {() => unknown} onclick @param {string} [style] */
export const button = (text, onclick, style = 'button') => el('button', { type: 'button', className: style, onclick }, text);

/** @param {string} label @param {HTMLElement} control */
export const field = (label, control) => el('label', 'field', label, control);

/** @param {unknown} error */
export const messageOf = error => (error instanceof Error ? error.message : String(error));

/** @param {string} tone @param {Child | Child[]} heading @param {Child | Child[]} text @param {...Child} tools */
export function notice(tone, heading, text, ...tools) {
  return el('div', `notice ${tone}`, el('div', {}, heading && el('strong', {}, heading), text), present(tools).length > 0 && el('div', 'tools', tools));
}

/** @param {Child} heading @param {Child | Child[]} note @param {Child} [side] @param {Child} [back] */
export function title(heading, note, side, back) {
  return el('div', 'title', el('div', {}, back && el('p', 'crumbs', back), el('h1', {}, heading), el('p', 'muted', note)), side);
}

/** A whole page with one thing to say. @param {string} heading @param {Child | Child[]} text @param {...Child} more */
export const blank = (heading, text, ...more) => el('section', 'card blank', el('h1', {}, heading), el('p', 'muted', text), more);

/** @param {[string, Child][]} pairs */
export const facts = pairs => el('dl', 'facts', pairs.map(([name, value]) => el('div', 'card', el('dt', {}, name), el('dd', {}, value))));

/** Buttons of which one is pressed, at first the one at a place. @param {string[]} labels @param {number} chosen @param {(label: string) => void} choose */
export function choice(labels, chosen, choose) {
  const buttons = labels.map((label, at) => el('button', {
    ariaPressed: String(at === chosen),
    onclick() {
      buttons.forEach((other, place) => (other.ariaPressed = String(place === at)));
      choose(label);
    },
  }, label));
  return el('div', { className: 'choice', role: 'group' }, buttons);
}

/**
 * A part of a page that loads by itself, so that its failure leaves the rest standing. Of two loads, the one begun later is shown.
 * @param {() => Promise<Child | Child[]>} make
 */
export function later(make) {
  const box = el('div', 'stack');
  let turn = 0;
  async function reload() {
    const mine = ++turn;
    box.ariaBusy = 'true';
    if (!box.firstChild) box.append(el('div', 'loading'));
    const made = await make().catch(error => notice('bad', null, messageOf(error), button('Try again', reload)));
    if (mine !== turn) return;
    box.replaceChildren(...present([made]));
    box.ariaBusy = null;
    box.hidden = !box.firstChild;
  }
  reload();
  return Object.assign(box, { reload });
}

/** Repeats a chore for as long as an element is on the page, resting while the tab is hidden. @param {Node} element @param {number} period @param {() => Promise<unknown>} chore */
export function whileShown(element, period, chore) {
  setTimeout(async () => {
    if (!element.isConnected) return;
    if (!document.hidden) await chore();
    whileShown(element, period, chore);
  }, period);
}

/** A message in the corner. What it returns replaces it. Good news goes away by itself. @param {string} tone @param {string} heading @param {string | null} text */
export function toast(tone, heading, text) {
  const box = el('div');
  document.getElementById('notices')?.append(box);
  /** @param {string} tone @param {string} heading @param {string | null} text @param {Child} [more] */
  function show(tone, heading, text, more) {
    box.replaceChildren(notice(tone, heading, text, more, button('Dismiss', () => box.remove(), 'link')));
    if (tone === 'good') setTimeout(() => box.remove(), 8000);
  }
  show(tone, heading, text);
  return show;
}

/** @param {string} text @param {string} address @param {string} name @param {string} [style] */
export function downloadButton(text, address, name, style) {
  return button(text, () => download(address, name).catch(error => toast('bad', `${name} was not downloaded`, messageOf(error))), style);
}

/** @param {...(Child | Child[])} content */
export function modal(...content) {
  const dialog = el('dialog', { onclose: () => dialog.remove() }, ...content);
  document.body.append(dialog);
  dialog.showModal();
  return dialog;
}

/** A form that calls a function instead of leaving the page. @param {string} style @param {() => unknown} submit @param {...(Child | Child[])} content */
export function form(style, submit, ...content) {
  return el('form', {
    className: style,
    onsubmit(event) {
      event.preventDefault();
      submit();
    },
  }, ...content);
}
