import type {Findings, SurveyRequest} from './findings.ts';

/** Takes the bytes for good. Resolves to nothing if the file's structure cannot be read. */
export function surveyPdf(request: SurveyRequest, signal: AbortSignal): Promise<Findings | undefined> {
  signal.throwIfAborted();
  const worker = new Worker(new URL('./worker.ts', import.meta.url), {type: 'module'});
  signal.addEventListener('abort', () => worker.terminate());
  return new Promise<Findings | undefined>((resolve) => {
    worker.addEventListener('message', ({data}: MessageEvent<Findings | undefined>) => resolve(data));
    worker.addEventListener('error', () => resolve(undefined));
    worker.postMessage(request, [request.bytes.buffer]);
  }).finally(() => worker.terminate());
}
