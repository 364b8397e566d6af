/** Scrolls the list that an element is in until it shows. `scrollIntoView` would move the whole page too. */
export function revealInList(element: HTMLElement | null): void {
  const list = element?.closest('.scrolls');
  if (!element || !list) return;
  const own = element.getBoundingClientRect();
  const frame = list.getBoundingClientRect();
  if (own.top < frame.top || own.bottom > frame.bottom)
    list.scrollTop += own.top - frame.top - Math.max(frame.height - own.height, 0) / 2;
}

/** A long title can push the reader, and with it the hit that a link leads to, out of the window. */
export function revealReader(element: HTMLElement | null): void {
  const isLow = element && element.getBoundingClientRect().top > window.innerHeight * 0.4;
  if (isLow && window.scrollY === 0) element.scrollIntoView();
}
