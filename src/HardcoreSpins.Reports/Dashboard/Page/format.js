// Turns numbers, times and events into text. The module has no state.

const secondsPerMinute = 60;
const secondsPerHour = 3600;
const secondsPerDay = 86400;

/** As in "12,000". */
export const formatCount = number => number.toLocaleString('en');

/** As in "1 bin" and "2 bins". */
export function formatCountOf(number, noun) {
  const plural = number === 1 ? '' : 's';
  return `${formatCount(number)} ${noun}${plural}`;
}

/** Three significant digits without trailing zeros; empty for a missing number. */
export function formatRounded(number) {
  if (number == null) return '';
  return String(Number(number.toPrecision(3)));
}

/** In its two largest units, as in "3 h 20 min". */
export function formatDuration(exactSeconds) {
  const seconds = Math.round(exactSeconds);
  const minutes = Math.floor(seconds / secondsPerMinute);
  const hours = Math.floor(seconds / secondsPerHour);
  const days = Math.floor(seconds / secondsPerDay);
  if (seconds < secondsPerMinute) return `${seconds} s`;
  if (seconds < secondsPerHour) return `${minutes} min ${seconds % 60} s`;
  if (seconds < secondsPerDay) return `${hours} h ${minutes % 60} min`;
  return `${days} d ${hours % 24} h`;
}

/** A time of day, with its date unless that is today. */
export function formatTime(date) {
  const now = new Date();
  const isToday = date.toDateString() === now.toDateString();
  const isThisYear = date.getFullYear() === now.getFullYear();
  const day = isToday ? {} : { weekday: 'short', day: 'numeric', month: 'short' };
  const year = isThisYear ? {} : { year: 'numeric' };
  return date.toLocaleString('en-GB', { ...day, ...year, hour: '2-digit', minute: '2-digit' });
}

/** One of a status's `events`, with its time. */
export const formatEvent = event => `${formatTime(new Date(event.time))} · ${event.text}`;

/** The model and the size of a row of the table of points. */
export const formatPoint = row => `${row.model} L=${row.size}`;
