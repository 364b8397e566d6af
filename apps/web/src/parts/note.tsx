/** A note or a reason, as it was typed. It is a span, so that a question's paragraph can hold it. */
export function Note({ text }: { text: string | undefined }) {
  return (
    text && (
      <span className="note" dir="auto" lang="">
        {text}
      </span>
    )
  );
}
