import type { DigitalObject, Summary } from './client';

export const isOpenToAll = (object: Summary): boolean => object.public && object.access === 'open';

export const isSubmitted = ({ review }: Summary): boolean => review?.state === 'submitted';

export const isReturned = ({ state, review }: Summary): boolean =>
  state === 'Inactive' && review?.state === 'returned';

export const isPlayed = ({ disseminators }: DigitalObject): boolean =>
  disseminators.some(({ name }) => name === 'SOUND_PRESENTATION' || name === 'VIDEO_PRESENTATION');
