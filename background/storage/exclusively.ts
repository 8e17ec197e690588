/** Runs one read-and-write at a time, so that two tabs cannot undo each other's change. It must not be nested. */
export function exclusively<Result>(change: () => Promise<Result>): Promise<Result> {
  return navigator.locks.request('records', change);
}
