import type {Bytes} from '../../core/encoding/bytes.ts';
import type {DocumentChoices, ShownDocument} from '../../core/messages/window.ts';
import type {PadesPlan} from '../../core/pdf/plan.ts';

export interface ViewerProps {
  bytes: Bytes;
  /** What the bytes were read from. */
  document: ShownDocument;
  /** The id of the heading above the viewer. */
  labelledBy: string;
  /** To be called once the data, and every warning about it, is on screen. */
  onShown: () => void;
  /** Ends the request with a DataError, as does an error thrown while rendering. The page reads `cause`. */
  onFailure: (cause: string) => void;
  pades?: PadesPlan;
  /** The name on the chosen certificate, for the stamp. */
  holder?: string;
  /** What the person had settled when this document was last open. */
  choices?: DocumentChoices;
  /** In a batch that stopped half-way: it has its signature, so nothing is left to choose. */
  isSigned?: boolean;
  onChoices: (choices: DocumentChoices) => void;
  /** Resolves to the plan that the password hid. If the file may not be signed, the window closes instead. */
  unlock: (password: string) => Promise<PadesPlan>;
}
