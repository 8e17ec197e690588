export type Rotation = 0 | 90 | 180 | 270;

/** Where a stamp goes. */
export interface StampPlace {
  /** From 1. */
  page: number;
  /** Two corners in the page's own coordinates, as in an annotation: what pdf.js's `convertToViewportRectangle` takes. */
  rect: [left: number, bottom: number, right: number, top: number];
  /** The page's. The stamp is upright on the page as it is shown, so at 90 and 270 its width is the rectangle's height. */
  rotation: Rotation;
}

export interface PlannedField {
  /** The full name. Text from the document or the site. */
  name: string;
  /** Absent where the signature cannot be seen on any page. */
  place?: StampPlace;
  /** What signing here forbids from then on, if anything. */
  locks?: 'some-fields' | 'all-fields' | 'document';
}

/** What the window needs to know of a PAdES signature before it is made. */
export interface PadesPlan {
  /** While true, nothing is known of the document: `target` is a placeholder and `emptyFields` is empty. */
  needsPassword: boolean;
  /** Where the signature goes unless the person chooses: an empty field, or a new one. */
  target: PlannedField & {isNew: boolean};
  /**
   * What the person may choose in place of the target, by giving its name as the choice `field`. Empty if the site said
   * where to sign.
   */
  emptyFields: PlannedField[];
  /** The site's words, which go into the signature and the stamp. */
  reason?: string;
  location?: string;
  /** Milliseconds since 1970. The preview, the stamp and the signature all bear this time. */
  signingTime: number;
}
