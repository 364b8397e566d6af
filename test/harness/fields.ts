import { readFileSync } from 'node:fs';
import { modelDefinitionSchema, resolveFields } from '@scrinium/model';
import { parse } from 'yaml';

const base = modelDefinitionSchema.parse(parse(readFileSync('content-models/DigitalObject.yaml', 'utf8')));

export const SHIPPED_FIELDS = resolveFields(base.fields, []);
