/** What the promotion task finds in `DATA`. The commit and the versions are not here: a rerun must send those of its own deployment. */
export type PromotionParameters = {
  /** The stage to promote to. */
  readonly stage: string;
  readonly apiUrl: string;
  /** `owner/name`. */
  readonly repository: string;
  readonly branch: string;
  /** The name of the workflow's file. */
  readonly workflow: string;
  /** How long the task may wait for GitHub in all. */
  readonly patienceSeconds: string;
  readonly caCertificate?: string;
};
