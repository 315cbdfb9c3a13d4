import { get, isOperator, path, post } from './api.js';
import { el } from './shared/dom.js';
import { counted } from './shared/format.js';
import { button, field, form, link, messageOf, modal, notice, toast } from './widgets.js';

const AUTHOR = 'sindex-author';
const POLL = 800;
const MOST_MISSES = 5;

/** Has the page drawn again from fresh data. */
export const refresh = () => dispatchEvent(new Event('refresh'));

/** @param {RunSummary} run */
export function summaryOf(run) {
  if (!run.finished) return run.stage ?? 'Starting';
  const counts = /** @type {const} */ (['published', 'waiting', 'held', 'failed']).filter(name => run[name]).map(name => `${run[name]} ${name}`);
  const files = [run.files_taken && `${counted(run.files_taken, 'file')} taken in`, run.files_refused && `${counted(run.files_refused, 'file')} refused`];
  return run.error ?? ([...files.filter(Boolean), ...counts].join(', ') || 'Nothing to do');
}

/** Shows a run's progress until it ends. @param {string} heading @param {string} address */
async function follow(heading, address) {
  const show = toast('busy', heading, 'Starting');
  for (let misses = 0; ;) {
    await new Promise(wake => setTimeout(wake, POLL));
    try {
      const run = /** @type {Run} */ (await get(address));
      show(!run.finished ? 'busy' : run.succeeded ? 'good' : 'bad', heading, summaryOf(run), run.finished && link(path`#/runs/${run.id}`, 'Details'));
      if (run.finished) return refresh();
      misses = 0;
    } catch (error) {
      if (++misses === MOST_MISSES) return show('bad', heading, `The run may still be going. ${messageOf(error)}`);
    }
  }
}

export async function startRun() {
  try {
    await follow('End-of-day run', (await post('/api/runs', {})).status_url ?? '');
  } catch (error) {
    toast('bad', 'The run was not started', messageOf(error));
  }
}

/**
 * A button for the operator, which asks who decides and why, and then acts. A reader gets no button.
 * @param {string} verb
 * @param {{ heading: string, text: string, address: string, fields: object, style?: string, unchanged?: () => Promise<boolean> }} action
 *   `unchanged` says whether what the page showed still holds, since a file may have come in while it was open.
 */
function decision(verb, { heading, text, address, fields, style, unchanged }) {
  return isOperator() && button(verb, () => {
    const author = el('input', { required: true, value: localStorage.getItem(AUTHOR) ?? '', maxLength: 100 });
    const reason = el('input', { required: true, maxLength: 500 });
    const confirm = el('button', 'button primary', verb);
    const failure = el('div', { role: 'alert' });
    const dialog = modal(form('', submit, el('h2', {}, heading), el('p', 'muted', text), field('Your name', author), field('Reason, for the record', reason), failure,
      el('footer', {}, button('Cancel', () => dialog.close()), confirm)));

    async function submit() {
      confirm.disabled = true;
      localStorage.setItem(AUTHOR, author.value);
      try {
        if (unchanged && !(await unchanged())) {
          refresh();
          throw new Error('This has changed since the page was drawn. Cancel, and look at it again.');
        }
        const { status_url: run } = await post(address, { ...fields, author: author.value, reason: reason.value });
        dialog.close();
        if (run) await follow(heading, run);
        else refresh();
      } catch (error) {
        failure.replaceChildren(notice('bad', null, messageOf(error)));
        confirm.disabled = false;
      }
    }
  }, style);
}

/** @param {Standing} standing */
export const accept = ({ index, next_date: date, detail }) => decision('Accept', {
  heading: `Accept ${date} of ${index}`,
  text: `This publishes the day on its data as it stands. ${detail?.replace(/[^.]*: sindex .*$/s, '')}`,
  address: path`/api/indices/${index}/accept`,
  fields: { date },
  unchanged: async () => /** @type {Index} */ (await get(path`/api/indices/${index}`)).detail === detail,
});

/** @param {Review} review */
const selectionOf = review => JSON.stringify(review.changes.filter(one => one.change !== 'deletion').map(one => one.security).sort());

/** @param {string} index @param {string} effective @param {Review} shown */
export const approve = (index, effective, shown) => decision('Approve', {
  heading: `Approve the ${effective} review of ${index}`,
  text: 'The approval is of this selection. If corrected data changes the selection, it needs a new one.',
  address: path`/api/indices/${index}/approve`,
  fields: { effective },
  unchanged: async () => selectionOf(await get(path`/api/indices/${index}/reviews/${effective}`)) === selectionOf(shown),
  style: 'button primary',
});

/** @param {string} index @param {string} effective */
export const rebalance = (index, effective) => decision('Start rebalance', {
  heading: `Rebalance ${index} on ${effective}`,
  text: 'This goes on record, and the new basket applies after that day’s close. Files that have not been taken in yet may change the outcome.',
  address: path`/api/indices/${index}/rebalance`,
  fields: { effective },
  style: 'button primary',
});

/** @param {string} index @param {string} correction */
export const settle = (index, correction) => [
  decision('Restate', {
    heading: `Restate ${index}`,
    text: 'This replaces published levels and writes a notice. Every earlier revision is kept.',
    address: path`/api/indices/${index}/restate`,
    fields: { correction },
  }),
  decision('Let stand', {
    heading: `Let the levels of ${index} stand`,
    text: 'The published levels stay as they are, and the correction stays on record.',
    address: path`/api/indices/${index}/stand`,
    fields: { correction },
  }),
];
