import type {VNode} from 'preact';

const PATHS = {
  card: 'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2ZM7 9h4v4H7ZM15 15h2',
  check: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM8 12.5l3 3 5-6',
  download: 'M12 4v11m-4-4 4 4 4-4M5 20h14',
  down: 'm6 9 6 6 6-6',
  error: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM12 8v5m0 3v.1',
  info: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM12 11v5m0-8v.1',
  spinner: 'M12 3a9 9 0 1 0 9 9',
  waiting: 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18Z',
  warning: 'M12 4 2.5 20h19ZM12 10v4m0 3v.1',
};

export type IconName = keyof typeof PATHS;

export function Icon({name}: {name: IconName}): VNode {
  return (
    <svg class={`icon icon-${name}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
