export interface Job {
  /** The build to package. */
  dist: string;
  /** An empty folder, removed afterwards. */
  stage: string;
  out: string;
  /** Larger files, sooner. */
  fast: boolean;
}
