import { pidInUrl } from '@scrinium/model';

/** Makes absolute links. They never follow a request's Host header, which the caller chooses. */
export class Links {
  /** The public URL, without a final slash. It is known once the server listens. */
  base = '';

  object(pid: string): string {
    return `${this.base}/api/v1/objects/${pidInUrl(pid)}`;
  }

  api(...segments: string[]): string {
    return `${this.base}/api/v1/${segments.map(encodeURIComponent).join('/')}`;
  }
}
