/** A page may move between aiming and clicking, as when a card appears above a button. Both functions run in the page. */

type Aiming = typeof globalThis & {aim?: {missed: boolean; ended: AbortController}};

/** Keeps the next click from reaching anything but the control that is now at this point. */
export function takeAim(x: number, y: number): void {
  (globalThis as Aiming).aim?.ended.abort();
  const under = document.elementFromPoint(x, y);
  const target = under?.closest('button, input, select, textarea, summary, a, label, [role][tabindex]') ?? under;
  const aim = ((globalThis as Aiming).aim = {missed: false, ended: new AbortController()});
  for (const type of ['mousedown', 'click']) {
    const guard = (event: Event): void => {
      aim.missed ||= !target?.contains(event.target as Node);
      if (type === 'click') aim.ended.abort();
      if (!aim.missed) return;
      event.preventDefault();
      event.stopImmediatePropagation();
    };
    addEventListener(type, guard, {capture: true, signal: aim.ended.signal});
  }
}

export function hasMissed(): boolean {
  const {aim} = globalThis as Aiming;
  aim?.ended.abort();
  return aim?.missed ?? false;
}
