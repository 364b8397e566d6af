/** Scrolls the list that an element is in until it shows. `scrollIntoView` would move the whole page too. */
export function revealInList(element: HTMLElement | null): void {
  const list = element?.closest('.scrolls');
  if (!element || !list) return;
  const own = element.getBoundingClientRect();
  const frame = list.getBoundingClientRect();
  if (own.top < frame.top || own.bottom > frame.bottom)
    list.scrollTop += own.top - frame.top - Math.max(frame.height - own.height, 0) / 2;
}
