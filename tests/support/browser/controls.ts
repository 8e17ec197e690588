/** Finds controls as a person does: by their names. */

export interface Control {
  /** A role such as `button` or `radio`; for other inputs, their type. */
  role: string;
  name: string;
  enabled: boolean;
  checked: boolean;
  focused: boolean;
  value: string;
  /** Where a click reaches it. Only for the control that was scrolled to, and only if nothing covers it. */
  point?: {x: number; y: number};
}

/** A string is the whole name or, failing that, a part of it. */
export type Name = string | RegExp;

export function findControl(controls: Control[], name: Name, role?: string): Control | undefined {
  const candidates = controls.filter((control) => role === undefined || control.role === role);
  if (name instanceof RegExp) return candidates.find((control) => name.test(control.name));
  const exact = candidates.find((control) => control.name === name);
  // "Sign" must not find "Signature key" while the button is yet to appear.
  const asWords = new RegExp(`(?<!\\w)${name.replace(/[^\w\s]/g, '\\$&')}(?!\\w)`);
  return exact ?? candidates.find((control) => asWords.test(control.name));
}

/** Runs in the page, so it may use nothing from outside itself. */
export function readControls(scrollToIndex?: number): Control[] {
  const selector = 'button, input, select, textarea, summary, a[href], [role][tabindex]';
  const roleOfTag: Record<string, string> = {A: 'link', SUMMARY: 'button', SELECT: 'combobox', TEXTAREA: 'textbox'};
  const elements = [...document.querySelectorAll<HTMLInputElement>(selector)].filter((each) => each.checkVisibility());

  return elements.map((element, index) => {
    const labels = [...(element.labels ?? [])];
    const labelledBy = (element.getAttribute('aria-labelledby') ?? '').split(' ');
    const names = [
      labelledBy.map((id) => (id && document.getElementById(id)?.innerText) ?? '').join(' '),
      element.getAttribute('aria-label') ?? '',
      labels.map((label) => label.innerText).join(' '),
      element.innerText,
      element.title,
    ];
    const control: Control = {
      role:
        element.getAttribute('role') ??
        roleOfTag[element.tagName] ??
        (element.tagName === 'BUTTON' || element.type === 'submit' ? 'button' : element.type),
      name: names.map((name) => name.replace(/\s+/g, ' ').trim()).find(Boolean) ?? '',
      enabled: !element.matches(':disabled, [aria-disabled=true]'),
      checked: element.matches(':checked, [aria-checked=true]'),
      focused: element === document.activeElement,
      value: element.value ?? '',
    };
    if (index !== scrollToIndex) return control;

    for (const target of [element, ...labels]) {
      target.scrollIntoView({block: 'center', behavior: 'instant'});
      const box = target.getBoundingClientRect();
      const point = {x: box.x + box.width / 2, y: box.y + box.height / 2};
      if (target.contains(document.elementFromPoint(point.x, point.y))) return {...control, point};
    }
    return control;
  });
}
