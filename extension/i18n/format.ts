import browser from 'webextension-polyfill';

export function formatDate(time: number): string {
  return new Date(time).toLocaleDateString(browser.i18n.getUILanguage(), {dateStyle: 'medium'});
}

export function formatTime(time: number): string {
  return new Date(time).toLocaleString(browser.i18n.getUILanguage(), {dateStyle: 'medium', timeStyle: 'medium'});
}

export function formatSize(bytes: number): string {
  const [unit, divisor] = bytes >= 1e6 ? ['megabyte', 1e6] : bytes >= 1e3 ? ['kilobyte', 1e3] : ['byte', 1];
  return (bytes / divisor).toLocaleString(browser.i18n.getUILanguage(), {
    style: 'unit',
    unit,
    unitDisplay: unit === 'byte' ? 'long' : 'short',
    maximumFractionDigits: 1,
  });
}
