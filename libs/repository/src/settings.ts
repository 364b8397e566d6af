import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { DecodingLimits } from '@scrinium/media';
import {
  describeIssues,
  MODEL_NAMESPACE,
  NAMESPACE_PATTERN,
  plainText,
  ScriniumError,
} from '@scrinium/model';
import { z } from 'zod';

const UNITS = ['', 'k', 'm', 'g', 't'];

/** `500`, `64KiB` or `1.5 GB`. With the `i`, a unit counts in 1024s. */
const size = z
  .string()
  .transform((text) => {
    const [, number, unit = '', binary] = /^(\d+(?:\.\d+)?)\s*(?:([kmgt])(i)?b|b)?$/i.exec(text) ?? [];
    return Math.floor(Number(number) * (binary ? 1024 : 1000) ** UNITS.indexOf(unit.toLowerCase())) || 0;
  })
  .refine((bytes) => bytes > 0, 'must be a size such as 500MB or 100GiB');

const whole = (min: number, max: number) =>
  z
    .string()
    .refine(
      (text) => /^\d+$/.test(text) && +text >= min && +text <= max,
      `must be a whole number from ${min} to ${max}`,
    )
    .transform(Number);

const path = z.string().transform((text) => resolve(text));

const publicUrl = z
  .url({
    protocol: /^https?$/,
    abort: true,
    error: 'must be an http or https URL',
  })
  .refine((text) => !/[?#@]/.test(text), 'cannot have a query, a fragment or a user name')
  .transform((text) => new URL(text).href.replace(/\/+$/, ''));

const namespace = z
  .string()
  .max(40)
  .regex(NAMESPACE_PATTERN, 'takes only letters, digits, "." and "-"')
  .refine((text) => text !== MODEL_NAMESPACE, 'is reserved for content models');

const notYet = z
  .never({
    error: 'is not supported yet: this version keeps everything in SCRINIUM_DATA',
  })
  .optional();

const environmentSchema = z.object({
  SCRINIUM_DATA: path.prefault('./data'),
  SCRINIUM_HOST: z.string().default('127.0.0.1'),
  SCRINIUM_PORT: whole(0, 65535).default(8080),
  SCRINIUM_PUBLIC_URL: publicUrl.optional(),
  SCRINIUM_ADMIN_PASSWORD: z.string().optional(),
  SCRINIUM_NAME: plainText(200).default('Scrinium'),
  SCRINIUM_LOGO: path
    .refine(
      (file) => /\.(svg|png|jpe?g|webp)$/i.test(file) && existsSync(file),
      'must be the path of an SVG, PNG, JPEG or WebP file',
    )
    .optional(),
  SCRINIUM_ADMIN_EMAIL: z.email('must be an e-mail address').optional(),
  SCRINIUM_REPOSITORY_ID: z
    .string()
    .regex(
      /^[a-zA-Z][a-zA-Z0-9-]*(\.[a-zA-Z][a-zA-Z0-9-]*)+$/,
      'must be like a domain name, such as archive.example.org',
    )
    .optional(),
  SCRINIUM_OAI_PAGE_SIZE: whole(1, 1000).default(100),
  SCRINIUM_MODELS: path.optional(),
  SCRINIUM_PID_NAMESPACE: namespace.default('o'),
  SCRINIUM_MAX_UPLOAD_SIZE: size.prefault('100GiB'),
  SCRINIUM_MAX_PARTS: whole(1, 100_000).default(5000),
  SCRINIUM_MAX_METADATA_SIZE: size.prefault('4MiB'),
  SCRINIUM_MAX_METADATA_DEPTH: whole(8, 1000).default(64),
  SCRINIUM_STALL_SECONDS: whole(1, 86_400).default(120),
  SCRINIUM_UPLOAD_DAYS: whole(1, 365).default(7),
  SCRINIUM_MAX_BAG_SIZE: size.prefault('100GiB'),
  SCRINIUM_MAX_BAG_FILES: whole(1, 10_000_000).default(50_000),
  SCRINIUM_AUDIT_DAYS: z
    .string()
    .regex(/^\d{1,4}(\.\d+)?$/, 'must be a number of days, or 0 for no audit')
    .transform(Number)
    .default(90),
  SCRINIUM_AUDIT_RATE: size.prefault('20MB'),
  SCRINIUM_SPARQL_SECONDS: whole(1, 3600).default(10),
  SCRINIUM_SPARQL_ROWS: whole(1, 1_000_000).default(10_000),
  SCRINIUM_CACHE_SIZE: size.prefault('10GiB'),
  SCRINIUM_FFMPEG: z.string().optional(),
  SCRINIUM_DECODERS: whole(1, 256).default(Math.max(availableParallelism(), 2)),
  SCRINIUM_DECODE_SECONDS: whole(1, 86_400).default(600),
  SCRINIUM_MAX_PIXELS: whole(1, 1e11).default(1e9),
  SCRINIUM_MAX_IMAGE_SIDE: whole(1024, 11_000).default(8192),
  SCRINIUM_TILE_SIZE: z.enum(['256', '512', '1024']).default('512').transform(Number),
  SCRINIUM_JPEG_QUALITY: whole(1, 100).default(85),
  SCRINIUM_DATABASE_URL: notYet,
  SCRINIUM_STORAGE_URL: notYet,
});

export const SETTING_NAMES = Object.keys(environmentSchema.shape);

/** The environment's settings, checked. A variable that is empty counts as not set. */
export class Settings {
  readonly data: string;
  readonly host: string;
  readonly port: number;
  readonly publicUrl: string | undefined;
  readonly adminPassword: string | undefined;
  readonly name: string;
  readonly logo: string | undefined;
  readonly adminEmail: string | undefined;
  readonly repositoryId: string | undefined;
  readonly oaiPageSize: number;
  readonly models: string | undefined;
  readonly namespace: string;
  readonly cacheBytes: number;
  readonly ffmpeg: string | undefined;
  readonly decoding: DecodingLimits;
  readonly images: { maxSide: number; tileSize: number; quality: number };
  readonly audit: { intervalDays: number; bytesPerSecond: number };
  readonly sparql: { seconds: number; rows: number };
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
    this.data = values.SCRINIUM_DATA;
    this.host = values.SCRINIUM_HOST;
    this.port = values.SCRINIUM_PORT;
    this.publicUrl = values.SCRINIUM_PUBLIC_URL;
    this.adminPassword = values.SCRINIUM_ADMIN_PASSWORD;
    this.name = values.SCRINIUM_NAME;
    this.logo = values.SCRINIUM_LOGO;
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
    this.images = {
      maxSide: values.SCRINIUM_MAX_IMAGE_SIDE,
      tileSize: values.SCRINIUM_TILE_SIZE,
      quality: values.SCRINIUM_JPEG_QUALITY,
    };
    this.audit = { intervalDays: values.SCRINIUM_AUDIT_DAYS, bytesPerSecond: values.SCRINIUM_AUDIT_RATE };
    this.sparql = { seconds: values.SCRINIUM_SPARQL_SECONDS, rows: values.SCRINIUM_SPARQL_ROWS };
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
