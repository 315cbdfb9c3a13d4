// Figures read the same in every locale, as they do in the published files.
const LOCALE = 'en-US';
const NONE = '–';

/** @param {Intl.NumberFormatOptions} options @returns {(value: number | string | null | undefined) => string} */
function figure(options) {
  const format = new Intl.NumberFormat(LOCALE, options);
  return value => (value === null || value === undefined ? NONE : format.format(Number(value)).replace('-', '−'));
}

const twoDecimals = { minimumFractionDigits: 2, maximumFractionDigits: 2 };

export const formats = {
  level: figure(twoDecimals),
  count: figure({ maximumFractionDigits: 0 }),
  number: figure({ maximumSignificantDigits: 8, maximumFractionDigits: 0, roundingPriority: 'morePrecision' }),
  percent: figure({ style: 'percent', signDisplay: 'negative', ...twoDecimals }),
  change: figure({ style: 'percent', signDisplay: 'exceptZero', ...twoDecimals }),
};

/** A column's or a status's name, as words. @param {string} name */
export function words(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll('_', ' ');
}

/** @param {string} series Such as PR_USD. */
export function seriesName(series) {
  const [, kind, currency] = /^(PR|TR|NTR)_([A-Z]{3})$/.exec(series) ?? [];
  return kind ? `${{ PR: 'Price', TR: 'Total return', NTR: 'Net total return' }[kind]} ${currency}` : series;
}

/** @param {string} text A date or a time, in ISO form. */
export function seconds(text) {
  return Date.parse(text) / 1000;
}

/** @param {number} time In seconds. */
export function isoDate(time) {
  return new Date(time * 1000).toISOString().slice(0, 10);
}

/** @param {string | null} time */
export function moment(time) {
  return time === null ? NONE : `${time.slice(0, 10)} ${time.slice(11, 19)} UTC`;
}

/** @param {number} count @param {string} one @param {string} [many] */
export function counted(count, one, many = `${one}s`) {
  return `${formats.count(count)} ${count === 1 ? one : many}`;
}
