import {waitFor, type ConsentWindow} from '../../support/browser/index.ts';

export function armed(window: ConsentWindow): Promise<boolean> {
  return waitFor('Sign to arm', async () => (await window.control(/^Sign$/)).enabled);
}

/** The numbers of the pages that have pixels now. */
export function drawnPages(window: ConsentWindow): Promise<number[]> {
  return window.evaluate(() =>
    [...document.querySelectorAll('.pdf-page')].flatMap((page, index) =>
      page.querySelector('.pdf-layers canvas') ? [index + 1] : [],
    ),
  );
}

/** The mean red, green and blue of a part of the first page, given in points from the top left of one 400 wide. */
export function meanColour(
  window: ConsentWindow,
  box: [x: number, y: number, width: number, height: number],
): Promise<number[]> {
  return window.evaluate((points) => {
    const canvas = document.querySelector<HTMLCanvasElement>('.pdf-layers canvas')!;
    const pixels = points.map((length) => (length * canvas.width) / 400) as typeof points;
    const {data} = canvas.getContext('2d')!.getImageData(...pixels);
    const sums = [0, 0, 0, 0];
    data.forEach((value, index) => (sums[index % 4]! += value));
    return sums.slice(0, 3).map((sum) => Math.round((4 * sum) / data.length));
  }, box);
}

/** The left, top, right and bottom of what is dark in the stamp's preview, in points on a page of that width. */
export function previewInk(window: ConsentWindow, pageWidth: number): Promise<number[]> {
  return window.evaluate((points) => {
    const stamp = document.querySelector<HTMLCanvasElement>('.pdf-stamp')!;
    const {data, width} = stamp.getContext('2d')!.getImageData(0, 0, stamp.width, stamp.height);
    let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
    for (let pixel = 0; pixel < data.length / 4; pixel++) {
      if (data[4 * pixel + 3]! < 128 || data[4 * pixel + 1]! >= 128) continue;
      const [x, y] = [pixel % width, Math.floor(pixel / width)];
      [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
    }
    const [box, page] = [stamp.getBoundingClientRect(), stamp.parentElement!.getBoundingClientRect()];
    const origin = [box.x - page.x, box.y - page.y];
    return [left, top, right, bottom].map(
      (at, side) => ((origin[side % 2]! + (at * box.width) / width) * points) / page.width,
    );
  }, pageWidth);
}
