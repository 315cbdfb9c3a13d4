/**
 * Makes an element. A string is always added as text, never as markup, which is what keeps users' words harmless.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Partial<HTMLElementTagNameMap[Tag]>} [properties] Its properties, or only its class.
 * @param {...(Child | Child[])} children
 */
export function el(tag, properties = {}, ...children) {
  const element = document.createElement(tag);
  Object.assign(element, typeof properties === 'string' ? { className: properties } : properties);
  element.append(...present(children));
  return element;
}

/** @param {(Child | Child[])[]} children */
export function present(children) {
  return children.flat().filter(child => child !== null && child !== undefined && child !== false);
}

/**
 * @param {string | null} title
 * @param {Child | Child[]} body
 * @param {{ note?: Child, tools?: Child | Child[] }} [extras]
 */
export function card(title, body, { note, tools } = {}) {
  const heading = title !== null && el('header', {}, el('div', {}, el('h2', {}, title), note && el('p', 'muted', note)), el('div', 'tools', tools));
  return el('section', 'card', heading, body);
}

/** Side by side where there is room. @param {...Child} cards */
export function row(...cards) {
  return el('div', 'row', cards);
}

/** @param {string} text */
export function nothing(text) {
  return el('p', 'nothing', text);
}
