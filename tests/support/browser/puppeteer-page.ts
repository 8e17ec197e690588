import type {KeyInput, Page} from 'puppeteer-core';
import type {DriverPage} from './driver.ts';
import {PATIENCE_MS} from './wait.ts';

export function adaptPuppeteerPage(page: Page): DriverPage {
  return {
    evaluate: (expression) => page.evaluate(expression),
    goto: async (url) => void (await page.goto(url, {timeout: PATIENCE_MS})),
    childFrames: () => page.frames().filter((frame) => frame !== page.mainFrame()),
    click: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    keyDown: (key) => page.keyboard.down(key as KeyInput),
    keyUp: (key) => page.keyboard.up(key as KeyInput),
    screenshot: () => page.screenshot(),
    setColorScheme: (value) => page.emulateMediaFeatures([{name: 'prefers-color-scheme', value}]),
    resize: (width, height) => page.setViewport({width, height}),
    bringToFront: () => page.bringToFront(),
    isClosed: () => Promise.resolve(page.isClosed()),
    close: () => page.close(),
  };
}
