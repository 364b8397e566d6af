import { type Caller, linkOf, pidInUrl } from '@scrinium/model';

/** Makes absolute links. They never follow a request's Host header, which the caller chooses. */
export class Links {
  constructor(
    readonly repositoryId: string,
    /** The public URL, without a final slash. Unless it is set, it is known once the server listens. */
    public base = '',
  ) {}

  /** Links that go on working for the holder of a share link. The token is in the path, as IIIF's clients add to its end. */
  for(caller: Caller): Links {
    const link = linkOf(caller);
    return link ? new Links(this.repositoryId, `${this.base}/share/${link.token}`) : this;
  }

  shared(pid: string, token: string): string {
    return `${this.landing(pid)}?share=${token}`;
  }

  persistent(pid: string): string {
    return `${this.base}/${pidInUrl(pid)}`;
  }

  landing(pid: string): string {
    return `${this.base}/detail/${pidInUrl(pid)}`;
  }

  feed(search: URLSearchParams): string {
    return `${this.base}/feed${search.size > 0 ? '?' : ''}${search.toString()}`;
  }

  upload(id: string): string {
    return `${this.base}/api/v1/uploads/${id}`;
  }

  batch(id: string): string {
    return `${this.base}/api/v1/batches/${id}`;
  }

  oaiIdentifier(pid: string): string {
    return `oai:${this.repositoryId}:${pidInUrl(pid)}`;
  }

  object(pid: string): string {
    return `${this.base}/api/v1/objects/${pidInUrl(pid)}`;
  }

  datastream(pid: string, id: string): string {
    return `${this.object(pid)}/datastreams/${encodeURIComponent(id)}`;
  }

  disseminator(pid: string, name: string): string {
    return `${this.object(pid)}/disseminators/${name}`;
  }

  /** A page after the first is named `o:1;2`. */
  image(pid: string, page = 1, version = 3): string {
    return `${this.base}/iiif/${version}/${pidInUrl(pid)}${page > 1 ? `;${page}` : ''}`;
  }

  manifest(pid: string): string {
    return `${this.image(pid)}/manifest`;
  }

  contentSearch(pid: string, version: number): string {
    return `${this.image(pid)}/search/${version}`;
  }

  canvas(pid: string, page: number): string {
    return `${this.image(pid)}/canvas/${page}`;
  }
}
