import { ok } from './client.js';

export const FIREFOX = 'Mozilla/5.0 (X11; Linux x86_64; rv:128.0) Gecko/20100101 Firefox/128.0';
export const BROWSER = { 'User-Agent': FIREFOX };

let people = 0;

/** The headers of a visitor who has not been here before. */
export const newPerson = () => ({ 'User-Agent': FIREFOX.replace(/0$/, String(++people)) });

export const statisticsOf = async (client, query = '') => ok(await client.get(`statistics?${query}`)).body;
