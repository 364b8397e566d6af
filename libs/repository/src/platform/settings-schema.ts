import { existsSync } from 'node:fs';
import { isIP } from 'node:net';
import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import { ACCOUNT_LEVELS, MODEL_NAMESPACE, NAMESPACE_PATTERN, plainText } from '@scrinium/model';
import { z } from 'zod';
import { registrationSettings } from './registration-settings.js';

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

const subnets = z.string().transform((text, context) =>
  text.split(',').map((part) => {
    const [address = '', bits] = part.trim().split('/');
    const all = isIP(address) === 4 ? 32 : 128;
    if (isIP(address) === 0 || !(/^\d+$/.test(bits ?? '0') && Number(bits ?? 0) <= all))
      context.addIssue('must be addresses or networks with commas, such as 127.0.0.1,10.0.0.0/8');
    return { address, bits: Number(bits ?? all) };
  }),
);

/** The claim that fills each field of an account. */
const CLAIMS = {
  username: 'preferred_username',
  name: 'name',
  email: 'email',
  groups: 'groups',
  faculty: 'faculty',
  department: 'department',
  affiliation: 'affiliation',
};

const claims = z
  .string()
  .transform((text) =>
    text
      .split(',')
      .filter(Boolean)
      .map((pair) => /^\s*(\w+)=(\S*)\s*$/.exec(pair)?.slice(1) ?? []),
  )
  .refine(
    (pairs) => pairs.every(([field = '']) => field in CLAIMS),
    `must be pairs such as faculty=ou, with commas, for: ${Object.keys(CLAIMS).join(', ')}`,
  )
  .transform((pairs): Record<string, string> => ({ ...CLAIMS, ...(Object.fromEntries(pairs) as object) }));

/** The pages say this in the reader's language. */
export const UNNAMED_PROVIDER = 'your institution';

/** Each of these makes no sense without the other. */
export const NEEDS = {
  SCRINIUM_STORAGE_URL: 'SCRINIUM_DATABASE_URL',
  SCRINIUM_BACKGROUND_WORK: 'SCRINIUM_DATABASE_URL',
  SCRINIUM_TRUSTED_PROXIES: 'SCRINIUM_PUBLIC_URL',
  SCRINIUM_OIDC_ISSUER: 'SCRINIUM_OIDC_CLIENT_ID',
  SCRINIUM_OIDC_CLIENT_ID: 'SCRINIUM_OIDC_ISSUER',
} as const;

export const environmentSchema = z.object({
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
  SCRINIUM_SITE: path.optional(),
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
  SCRINIUM_SEARCH_SECONDS: whole(1, 3600).default(30),
  SCRINIUM_VISITOR_PLACES: whole(1, 4096).default(Math.max(4 * availableParallelism(), 8)),
  SCRINIUM_VISITOR_WAIT_SECONDS: whole(1, 600).default(20),
  SCRINIUM_SPARQL_SECONDS: whole(1, 3600).default(10),
  SCRINIUM_SPARQL_ROWS: whole(1, 1_000_000).default(10_000),
  SCRINIUM_CACHE_SIZE: size.prefault('10GiB'),
  SCRINIUM_FFMPEG: z.string().optional(),
  SCRINIUM_DECODERS: whole(1, 256).default(Math.max(availableParallelism(), 2)),
  SCRINIUM_DECODE_SECONDS: whole(1, 86_400).default(600),
  SCRINIUM_TESSERACT: z
    .string()
    .transform((text) => (text === 'bundled' ? text : resolve(text)))
    .refine((file) => file === 'bundled' || existsSync(file), 'must be the path of Tesseract, or "bundled"')
    .optional(),
  SCRINIUM_OCR_DATA: path.refine(existsSync, 'must be a folder of .traineddata files').optional(),
  SCRINIUM_OCR_PAGES: whole(1, 256).default(Math.min(availableParallelism(), 4)),
  SCRINIUM_MAX_PIXELS: whole(1, 1e11).default(1e9),
  SCRINIUM_MAX_IMAGE_SIDE: whole(1024, 11_000).default(8192),
  SCRINIUM_TILE_SIZE: z.enum(['256', '512', '1024']).default('512').transform(Number),
  SCRINIUM_JPEG_QUALITY: whole(1, 100).default(85),
  SCRINIUM_DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, 'must be like postgres://user@host/database')
    .optional(),
  SCRINIUM_STORAGE_URL: z
    .string()
    .regex(/^s3:\/\/[a-z0-9.-]+(\/[\w./-]*)?$/, 'must be like s3://bucket/prefix')
    .optional(),
  SCRINIUM_LOCK_SECONDS: whole(1, 86_400).default(60),
  SCRINIUM_STORAGE_SECONDS: whole(1, 3600).default(60),
  SCRINIUM_BACKGROUND_WORK: z.stringbool().optional(),
  SCRINIUM_LOG_FORMAT: z.enum(['text', 'json']).optional(),
  SCRINIUM_METRICS_TOKEN: z.string().min(16, 'must have at least 16 characters').optional(),
  SCRINIUM_TRUSTED_PROXIES: subnets.optional(),
  SCRINIUM_STATISTICS: z.stringbool().default(true),
  SCRINIUM_ROBOTS: path.optional(),
  SCRINIUM_QUOTA: size.optional(),
  SCRINIUM_SMTP_URL: z
    .url({ protocol: /^smtps?$/, hostname: /./, error: 'must be like smtp://user:password@host:587' })
    .optional(),
  SCRINIUM_MAIL_FROM: z.email('must be an e-mail address').optional(),
  ...registrationSettings.shape,
  SCRINIUM_REGISTRATION_SECONDS: whole(1, 600).default(30),
  SCRINIUM_OIDC_ISSUER: z
    .url()
    .regex(/^(https:|http:\/\/(localhost|127\.[\d.]+|\[::1\])(:|\/|$))/, 'must be an https URL')
    .optional(),
  SCRINIUM_OIDC_CLIENT_ID: z.string().optional(),
  SCRINIUM_OIDC_CLIENT_SECRET: z.string().optional(),
  SCRINIUM_OIDC_SCOPE: z.string().default('openid profile email'),
  SCRINIUM_OIDC_CLAIMS: claims.prefault(''),
  SCRINIUM_OIDC_MAY: z.enum(ACCOUNT_LEVELS).default('publish'),
  SCRINIUM_OIDC_USERINFO: z.stringbool().default(true),
  SCRINIUM_OIDC_NAME: plainText(100).default(UNNAMED_PROVIDER),
});

export const SETTING_NAMES = Object.keys(environmentSchema.shape);
