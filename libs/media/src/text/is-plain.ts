import { isUtf8 } from 'node:buffer';
import { isDocumentType } from '@scrinium/model';
import { isMail } from '../documents/is-mail.js';
import { ocrFormatOf } from './ocr-formats.js';

/** True only where `writeParts` would take these bytes as they are, so that no decoder is needed. */
export function isPlainUtf8(bytes: Buffer, mimeType: string): boolean {
  if (isDocumentType(mimeType) || !isUtf8(bytes) || bytes.includes(0)) return false;
  return !bytes.includes('-->') && !ocrFormatOf(bytes) && !isMail(bytes.toString());
}
