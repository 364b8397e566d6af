/** In one file. The pages know it too, so as not to offer what would be refused. */
export const MAX_CITATIONS = 1000;
