import { accept, settle } from './actions.js';
import { isOperator, path } from './api.js';
import { el } from './shared/dom.js';
import { counted, formats } from './shared/format.js';
import { indexLink, link, notice, toneOf } from './widgets.js';

/** @param {string} href @param {string} text */
const go = (href, text) => el('a', { href, className: 'button' }, text);

/** A message that ends in a command shows it as one. @param {string} message */
function withCommand(message) {
  const [, text, command] = /^(.*: )(sindex .*)$/s.exec(message) ?? [];
  return command ? [text, el('code', {}, command)] : message;
}

/** Why an index is not published further, and the way out. @param {Standing} one */
export function obstacle(one) {
  if (one.status === 'published' || one.status === 'publishing') return null;
  const state = one.status === 'failed' ? 'failed' : `is ${one.status}`;
  return notice(toneOf(one.status), [indexLink(one.index, one.name), ` ${state}${one.next_date ? ` on ${one.next_date}` : ''}`],
    withCommand((one.detail ?? '').replace(`${one.next_date}: `, '')),
    one.way_out === 'accept' && isOperator() && go('#/files', 'Drop a file'),
    one.way_out === 'accept' && accept(one),
    one.way_out === 'approve' && go(path`#/indices/${one.index}/reviews`, 'See the reviews'));
}

/** The approvals and corrections that wait for a person. @param {Status} status */
export function decisions({ approvals, corrections, reviews }) {
  const review = (/** @type {{ index: string, effective_date: string }} */ one) => path`#/indices/${one.index}/reviews/${one.effective_date}`;
  return [
    ...approvals.map(one => notice(toneOf(one.status), [indexLink(one.index), `: approval ${one.status}`],
      `The review effective on ${one.effective_date} cannot take effect without it.`, isOperator() && go(review(one), 'Open the review'))),
    ...corrections.filter(one => one.status === 'pending').map(one => notice('wait', [indexLink(one.index), ': a correction waits for a decision'],
      withCommand(impact(one) + one.detail), ...settle(one.index, one.correction))),
    ...reviews.map(one => notice('plain', [indexLink(one.index), `: the review of ${one.effective_date} would have differed`], one.on_corrected_data, link(review(one), 'Open the review'))),
  ];
}

/** @param {Status['corrections'][number]} one */
function impact({ days, first_date: first, points, basis_points: basisPoints }) {
  return days === null ? '' : `It would change ${counted(days, 'day')} from ${first}, by up to ${formats.number(points)} points (${formats.level(basisPoints)} bp).\n`;
}
