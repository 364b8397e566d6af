/** Where messages for the operator go. Only a JSON log has the facts; the level is `error` unless they say otherwise. */
export type Log = (message: string, facts?: Record<string, unknown>) => void;
