// Numbers as a planner reads them. All that are compared in a table have one format.

const MOST_DECIMALS = 6;
const MOST_DIGITS = 7;
const NOISE = 1e-9;

export const ZERO = "–";
export const { compare } = new Intl.Collator(undefined, { numeric: true }); // plant-2 before plant-10

/** Enough decimals for three digits of most of these values, and no more than they have. */
function decimalsFor(values) {
  const sizes = Float64Array.from(values, Math.abs)
    .filter((size) => size > NOISE && size < Infinity)
    .sort();
  if (!sizes.length) return 0;
  const digits = (size) => 1 + Math.floor(Math.log10(size));
  const wanted = Math.min(3 - digits(sizes[sizes.length >> 2]), MOST_DIGITS - digits(sizes.at(-1)));
  let decimals = Math.max(0, Math.min(wanted, MOST_DECIMALS));
  const needless = (size) => Math.round(size * 10 ** decimals) % 10 === 0;
  while (decimals && sizes.every(needless)) decimals--;
  return decimals;
}

/** What is too small to show is not shown as zero. */
export function formatFor(values, decimals = decimalsFor(values)) {
  const places = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const { format } = new Intl.NumberFormat("en-US", places);
  const least = 10 ** -decimals;
  return (value) => {
    if (!Number.isFinite(value)) return Math.abs(value) === Infinity ? "no limit" : "";
    if (Math.abs(value) <= NOISE) return ZERO;
    return Math.abs(value) >= least / 2
      ? format(value)
      : value > 0
        ? `<${format(least)}`
        : `>${format(-least)}`;
  };
}

export const figure = (value) => (Math.abs(value) <= NOISE ? "0" : formatFor([value])(value));
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;
export const amountOf = (thing, amount) => `${figure(amount)} ${thing.unit}`.trim();
export const inUnit = (heading, unit) => (unit ? `${heading} (${unit})` : heading);

/** Only what is whole comes to 100. */
export function perCent(share, step = 0.1) {
  return share < 1 - 1e-6 ? Math.min(100 * share, 100 - step) : 100 * share;
}

/** '$1,250' with a sign of currency, and '1,250 EUR' with a word. */
export function inMoney(value, currency) {
  if (/^\P{L}$/u.test(currency)) return (value < 0 ? "-" : "") + currency + figure(Math.abs(value));
  return `${figure(value)} ${currency}`.trim();
}
