import type { DecodingLimits, OcrOptions } from '@scrinium/media';
import { type AccountLevel, describeIssues, ScriniumError } from '@scrinium/model';
import { registrationServicesOf } from './registration-settings.js';
import { environmentSchema, NEEDS, UNNAMED_PROVIDER } from './settings-schema.js';

/** The environment's settings, checked. A variable that is empty counts as not set. */
export class Settings {
  readonly data: string;
  readonly host: string;
  readonly port: number;
  readonly publicUrl: string | undefined;
  readonly adminPassword: string | undefined;
  readonly name: string;
  readonly logo: string | undefined;
  /** The folder of the institution's own pages and messages. */
  readonly site: string | undefined;
  readonly adminEmail: string | undefined;
  readonly repositoryId: string | undefined;
  readonly oaiPageSize: number;
  readonly models: string | undefined;
  readonly namespace: string;
  readonly cacheBytes: number;
  readonly ffmpeg: string | undefined;
  readonly decoding: DecodingLimits;
  readonly ocr: OcrOptions;
  readonly images: { maxSide: number; tileSize: number; quality: number };
  readonly audit: { intervalDays: number; bytesPerSecond: number };
  readonly searchSeconds: number;
  readonly visitors: { places: number; waitSeconds: number };
  readonly sparql: { seconds: number; rows: number };
  readonly databaseUrl: string | undefined;
  readonly storageUrl: string | undefined;
  readonly lockSeconds: number;
  readonly storageSeconds: number;
  readonly worksInBackground: boolean;
  readonly logsJson: boolean;
  readonly metricsToken: string | undefined;
  readonly trustedProxies: { address: string; bits: number }[];
  readonly statistics: { isOn: boolean; robots: string | undefined };
  readonly quota: number | undefined;
  readonly mail: { url: string; from: string | undefined } | undefined;
  readonly registration: ReturnType<typeof registrationServicesOf>;
  readonly oidc:
    | {
        issuer: string;
        clientId: string;
        clientSecret: string | undefined;
        scope: string;
        name: string | undefined;
        claims: Record<string, string>;
        asksUserInfo: boolean;
        /** For the accounts that it makes. */
        may: AccountLevel;
      }
    | undefined;
  readonly limits: {
    bagBytes: number;
    bagFiles: number;
    uploadBytes: number;
    parts: number;
    metadataBytes: number;
    metadataDepth: number;
    stallSeconds: number;
    uploadDays: number;
  };

  constructor(environment: Record<string, string | undefined>) {
    const given = Object.entries(environment).filter(([, value]) => value?.trim());
    const result = environmentSchema.safeParse(Object.fromEntries(given));
    if (!result.success) throw new ScriniumError('invalid-setup', describeIssues(result.error.issues));
    const values = result.data;
    for (const [name, needed] of Object.entries(NEEDS)) {
      if (values[name as keyof typeof NEEDS] !== undefined && values[needed] === undefined)
        throw new ScriniumError('invalid-setup', `${name} needs ${needed} too.`);
    }
    this.data = values.SCRINIUM_DATA;
    this.host = values.SCRINIUM_HOST;
    this.port = values.SCRINIUM_PORT;
    this.publicUrl = values.SCRINIUM_PUBLIC_URL;
    this.adminPassword = values.SCRINIUM_ADMIN_PASSWORD;
    this.name = values.SCRINIUM_NAME;
    this.logo = values.SCRINIUM_LOGO;
    this.site = values.SCRINIUM_SITE;
    this.adminEmail = values.SCRINIUM_ADMIN_EMAIL;
    this.repositoryId = values.SCRINIUM_REPOSITORY_ID;
    this.oaiPageSize = values.SCRINIUM_OAI_PAGE_SIZE;
    this.models = values.SCRINIUM_MODELS;
    this.namespace = values.SCRINIUM_PID_NAMESPACE;
    this.cacheBytes = values.SCRINIUM_CACHE_SIZE;
    this.ffmpeg = values.SCRINIUM_FFMPEG;
    this.decoding = {
      concurrency: values.SCRINIUM_DECODERS,
      seconds: values.SCRINIUM_DECODE_SECONDS,
      pixels: values.SCRINIUM_MAX_PIXELS,
    };
    this.ocr = {
      tesseract: values.SCRINIUM_TESSERACT,
      data: values.SCRINIUM_OCR_DATA,
      pages: values.SCRINIUM_OCR_PAGES,
    };
    this.images = {
      maxSide: values.SCRINIUM_MAX_IMAGE_SIDE,
      tileSize: values.SCRINIUM_TILE_SIZE,
      quality: values.SCRINIUM_JPEG_QUALITY,
    };
    this.audit = { intervalDays: values.SCRINIUM_AUDIT_DAYS, bytesPerSecond: values.SCRINIUM_AUDIT_RATE };
    this.searchSeconds = values.SCRINIUM_SEARCH_SECONDS;
    this.visitors = {
      places: values.SCRINIUM_VISITOR_PLACES,
      waitSeconds: values.SCRINIUM_VISITOR_WAIT_SECONDS,
    };
    this.sparql = { seconds: values.SCRINIUM_SPARQL_SECONDS, rows: values.SCRINIUM_SPARQL_ROWS };
    this.databaseUrl = values.SCRINIUM_DATABASE_URL;
    this.storageUrl = values.SCRINIUM_STORAGE_URL;
    this.lockSeconds = values.SCRINIUM_LOCK_SECONDS;
    this.storageSeconds = values.SCRINIUM_STORAGE_SECONDS;
    this.worksInBackground = values.SCRINIUM_BACKGROUND_WORK ?? true;
    this.logsJson = (values.SCRINIUM_LOG_FORMAT ?? (this.databaseUrl ? 'json' : 'text')) === 'json';
    this.metricsToken = values.SCRINIUM_METRICS_TOKEN;
    this.trustedProxies = values.SCRINIUM_TRUSTED_PROXIES ?? [];
    this.statistics = { isOn: values.SCRINIUM_STATISTICS, robots: values.SCRINIUM_ROBOTS };
    this.quota = values.SCRINIUM_QUOTA;
    const { SCRINIUM_SMTP_URL: url, SCRINIUM_MAIL_FROM: from = this.adminEmail } = values;
    this.mail = url === undefined ? undefined : { url, from };
    this.registration = registrationServicesOf(values);
    const { SCRINIUM_OIDC_ISSUER: issuer, SCRINIUM_OIDC_CLIENT_ID: clientId = '' } = values;
    this.oidc =
      issuer === undefined
        ? undefined
        : {
            issuer,
            clientId,
            clientSecret: values.SCRINIUM_OIDC_CLIENT_SECRET,
            scope: values.SCRINIUM_OIDC_SCOPE,
            name: values.SCRINIUM_OIDC_NAME === UNNAMED_PROVIDER ? undefined : values.SCRINIUM_OIDC_NAME,
            claims: values.SCRINIUM_OIDC_CLAIMS,
            asksUserInfo: values.SCRINIUM_OIDC_USERINFO,
            may: values.SCRINIUM_OIDC_MAY,
          };
    this.limits = {
      bagBytes: values.SCRINIUM_MAX_BAG_SIZE,
      bagFiles: values.SCRINIUM_MAX_BAG_FILES,
      uploadBytes: values.SCRINIUM_MAX_UPLOAD_SIZE,
      parts: values.SCRINIUM_MAX_PARTS,
      metadataBytes: values.SCRINIUM_MAX_METADATA_SIZE,
      metadataDepth: values.SCRINIUM_MAX_METADATA_DEPTH,
      stallSeconds: values.SCRINIUM_STALL_SECONDS,
      uploadDays: values.SCRINIUM_UPLOAD_DAYS,
    };
  }

  /** Whether only this machine can reach the server, as far as its settings tell. */
  get isTrial(): boolean {
    return /^(localhost|::1|127(\.\d+){3})$/.test(this.host) && this.publicUrl === undefined;
  }
}
