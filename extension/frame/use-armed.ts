import {useLayoutEffect, useState} from 'preact/hooks';

const ARMING_DELAY_MS = 600;

/**
 * True once the content has been in sight for a moment, so that a click or key meant for something else cannot approve.
 * Hiding the window, or a change of `subject`, starts the wait again.
 */
export function useArmed(contentShown: boolean, subject?: string): boolean {
  const [armed, setArmed] = useState(false);

  useLayoutEffect(() => {
    let timer: number | undefined;
    function restart(): void {
      window.clearTimeout(timer);
      setArmed(false);
      if (contentShown && document.visibilityState === 'visible') {
        timer = window.setTimeout(() => setArmed(true), ARMING_DELAY_MS);
      }
    }
    restart();
    document.addEventListener('visibilitychange', restart);
    return (): void => {
      window.clearTimeout(timer);
      document.removeEventListener('visibilitychange', restart);
    };
  }, [contentShown, subject]);

  return armed && contentShown;
}
