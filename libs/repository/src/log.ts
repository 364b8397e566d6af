/** Where messages for the operator go. */
export type Log = (message: string) => void;
