import { documentFormatOf, isDocumentType, SVG_TYPE, tableFormatOf } from '@scrinium/model';
import type { DigitalObject, Schemas } from '../api/client';
import { t } from '../language/messages';
import { usePlace } from '../read/place';
import { Drawing } from './drawing';
import { Table, ZipEntries } from './lists';
import { Sections } from './sections';

type File = Schemas['Datastream'];

export const isShownAsDocument = ({ mimeType }: File): boolean =>
  isDocumentType(mimeType) || /^text\/|[/+](xml|json)$|^application\/zip$/.test(mimeType);

/** The view of a file that is no picture, PDF or recording. */
export function DocumentView({ object, file }: { object: DigitalObject; file: File }) {
  const [parameters, move] = usePlace();
  if (file.mimeType === 'application/zip') return <ZipEntries object={object} />;
  const text = <Sections object={object} isFolded={documentFormatOf(file.mimeType) === 'web'} />;
  const isDrawing = file.mimeType === SVG_TYPE;
  if (!isDrawing && !tableFormatOf(file)) return text;
  // Hits are marked in the text.
  const showsText = parameters.has('q') || parameters.has('section');
  const View = isDrawing ? Drawing : Table;
  return (
    <>
      <div className="view-choice" role="group" aria-label={t('document.views')}>
        <button
          type="button"
          className="tool"
          aria-pressed={!showsText}
          onClick={() => move({ q: undefined, hit: undefined, section: undefined })}
        >
          {isDrawing ? t('document.drawing') : t('document.table')}
        </button>
        <button
          type="button"
          className="tool"
          aria-pressed={showsText}
          onClick={() => showsText || move({ section: 1 })}
        >
          {isDrawing ? t('document.source') : t('document.text')}
        </button>
      </div>
      {showsText ? text : <View object={object} />}
    </>
  );
}
