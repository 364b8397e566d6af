const HEADER = /^([!-9;-~]+:|[ \t])/;
/** Programs write these. People who type a memo with "From:" and "Subject:" do not. */
const OF_PROGRAMS =
  /^(message-id|mime-version|received|return-path|content-type):|^date:\s*(\w{3},\s*)?\d\d? \w{3} \d{2,4} \d\d:\d\d/im;

/** Whether a text starts with the headers of an e-mail, perhaps after the line that a mailbox puts first. */
export function isMail(start: string): boolean {
  const [headers = ''] = start.replace(/^\uFEFF?(From .*\r?\n)?/, '').split(/\r?\n\r?\n/, 1);
  // The last line may be cut off.
  const lines = headers.split('\n').slice(0, -1);
  return lines.every((line) => HEADER.test(line)) && /^from:/im.test(headers) && OF_PROGRAMS.test(headers);
}
