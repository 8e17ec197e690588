import type {VNode} from 'preact';
import {useLayoutEffect, useRef, useState} from 'preact/hooks';
import {kindOf} from '../../../core/documents/kinds.ts';
import {readJpeg} from '../../../core/documents/pictures/jpeg.ts';
import type {Picture} from '../../../core/documents/pictures/picture.ts';
import {readPng} from '../../../core/documents/pictures/png.ts';
import {messageOf} from '../../../core/errors.ts';
import {parseMediaType} from '../../../core/text/media-type.ts';
import {Notice} from '../../design/notice.tsx';
import {ScrollArea} from '../../design/scroll-area.tsx';
import {formatSize} from '../../i18n/format.ts';
import {t} from '../../i18n/messages.ts';
import {Loading} from '../lazy-viewer.tsx';
import {Pager} from '../pager.tsx';
import {useLoaded} from '../use-loaded.ts';
import {ViewSwitch} from '../view-switch.tsx';
import type {ViewerProps} from '../viewer.ts';
import {hasTransparency, openFrames, type Frames} from './frames.ts';
import './picture-viewer.css';

const SIZES = ['pictureFit', 'pictureActualSize'] as const;
const BACKDROPS = ['pictureOnChecks', 'pictureOnWhite', 'pictureOnBlack'] as const;

interface Opened extends Picture {
  frames: Frames;
  first: ImageBitmap;
  isTransparent: boolean;
}

async function open({bytes, document}: ViewerProps): Promise<Opened> {
  const picture = await (kindOf(parseMediaType(document.mediaType)) === 'png' ? readPng : readJpeg)(bytes);
  const frames = await openFrames(bytes, document.data, picture);
  const first = await frames.open(0);
  const isTransparent = picture.mayBeTransparent && (frames.count > 1 || (await hasTransparency(first)));
  return {...picture, frames, first, isTransparent};
}

function Shown({picture, labelledBy, onFailure}: {picture: Opened} & ViewerProps): VNode {
  const {frames, first, isTransparent, animation, trailingBytes} = picture;
  const [size, setSize] = useState<(typeof SIZES)[number]>('pictureFit');
  const [backdrop, setBackdrop] = useState<(typeof BACKDROPS)[number]>('pictureOnChecks');
  const [index, setIndex] = useState(0);
  const canvas = useRef<HTMLCanvasElement>(null);

  useLayoutEffect(() => {
    let isWanted = true;
    const draw = (bitmap: ImageBitmap): void => {
      const context = isWanted ? canvas.current?.getContext('2d') : undefined;
      context?.reset();
      context?.drawImage(bitmap, 0, 0);
      if (bitmap !== first) bitmap.close();
    };
    if (index === 0) draw(first);
    else frames.open(index).then(draw, (error: unknown) => onFailure(messageOf(error)));
    return (): void => void (isWanted = false);
  }, [index]);
  useLayoutEffect(() => (): void => first.close(), [first]);

  return (
    <>
      <div class="picture-controls">
        <ViewSwitch label={t('pictureSize')} views={SIZES} current={size} onChange={setSize} />
        {isTransparent && (
          <ViewSwitch label={t('pictureBackdrop')} views={BACKDROPS} current={backdrop} onChange={setBackdrop} />
        )}
      </div>
      {isTransparent && <Notice tone="warning">{t('pictureTransparent')}</Notice>}
      {animation && <Notice tone="warning">{t('pictureAnimated')}</Notice>}
      {trailingBytes > 0 && <Notice tone="warning">{t('pictureTrailing', formatSize(trailingBytes))}</Notice>}
      <div class="document-sheet picture" data-size={size} data-backdrop={backdrop}>
        <ScrollArea labelledBy={labelledBy} sideways>
          <canvas
            ref={canvas}
            width={first.width}
            height={first.height}
            role="img"
            aria-label={t('pictureLabel', first.width, first.height)}
          />
        </ScrollArea>
      </div>
      {frames.count > 1 && <Pager index={index} count={frames.count} onChange={setIndex} />}
    </>
  );
}

export function PictureViewer(props: ViewerProps): VNode {
  const picture = useLoaded(props, () => open(props));
  return picture ? <Shown {...props} picture={picture} /> : <Loading />;
}
