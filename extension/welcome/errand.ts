/** The popup closes when a window opens, so it sends the person to this page, with this hash, for the test. */
export const TEST_HASH = '#test';
