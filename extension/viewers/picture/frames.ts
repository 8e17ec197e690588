import type {Picture} from '../../../core/documents/pictures/picture.ts';
import type {Bytes} from '../../../core/encoding/bytes.ts';
import {pacer} from '../../../core/text/pace.ts';

export interface Frames {
  count: number;
  /** The first is the picture that a program without animation shows. The caller closes the result. */
  open: (index: number) => Promise<ImageBitmap>;
}

const PIXELS_PER_STEP = 1_000_000;

/** An animation is shown frame by frame: played, it could flash a frame past the person, or end before they look. */
export async function openFrames(bytes: Bytes, file: Blob, {animation}: Picture): Promise<Frames> {
  if (!animation) return {count: 1, open: () => createImageBitmap(file)};

  // The still picture need not be one of the frames, and a browser shows it only if it sees no animation.
  const still = new Blob([file.slice(0, animation.start), file.slice(animation.end)]);
  const decoder = new ImageDecoder({data: bytes, type: 'image/png', preferAnimation: true});
  await Promise.all([decoder.tracks.ready, decoder.completed]);
  return {
    count: 1 + (decoder.tracks.selectedTrack?.frameCount ?? 0),
    async open(index): Promise<ImageBitmap> {
      if (index === 0) return createImageBitmap(still);
      const {image} = await decoder.decode({frameIndex: index - 1});
      return createImageBitmap(image).finally(() => image.close());
    },
  };
}

export async function hasTransparency(bitmap: ImageBitmap): Promise<boolean> {
  const {width, height} = bitmap;
  const step = Math.min(Math.ceil(PIXELS_PER_STEP / width), height);
  const context = new OffscreenCanvas(width, step).getContext('2d', {willReadFrequently: true});
  if (!context) throw new Error('The picture cannot be drawn.');
  const pace = pacer();
  for (let top = 0; top < height; top += step) {
    context.clearRect(0, 0, width, step);
    context.drawImage(bitmap, 0, -top);
    const {data} = context.getImageData(0, 0, width, Math.min(step, height - top));
    for (let alpha = 3; alpha < data.length; alpha += 4) if (data[alpha] !== 0xff) return true;
    await pace();
  }
  return false;
}
