const SLICE_MS = 30;

/** For long work: await the result between steps, and it lets other tasks run whenever a slice of time is used up. */
export function pacer(): () => Promise<void> {
  let since = Date.now();
  return async () => {
    if (Date.now() - since < SLICE_MS) return;
    await new Promise((resolve) => setTimeout(resolve));
    since = Date.now();
  };
}
