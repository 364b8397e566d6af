import sharp from 'sharp';

/** Line drawings on a 24 by 24 grid. They hold no text, so they need no font. */
const DRAWINGS = {
  file: '<path d="M6 3h8l4 4v14H6zM14 3v4h4"/>',
  document: '<path d="M6 3h8l4 4v14H6zM14 3v4h4M9 12h6M9 15h6M9 18h4"/>',
  picture: '<path d="M3 5h18v14H3zM3 16l5-5 5 5 3-3 5 5"/><circle cx="16" cy="9" r="1.3"/>',
  sound: '<path d="M4 10v4M8 7v10M12 4v16M16 8v8M20 11v2"/>',
  video: '<path d="M3 5h18v14H3zM10 9l5 3-5 3z"/>',
  link: '<path d="M11 6H5v13h13v-6M14 4h6v6M20 4l-9 9"/>',
  globe: '<circle cx="12" cy="12" r="9"/><ellipse cx="12" cy="12" rx="4" ry="9"/><path d="M3 12h18"/>',
  folder: '<path d="M3 6h6l2 2h10v11H3z"/>',
  box: '<path d="M3 5h18v4H3zM4.5 9v10h15V9M10 12.5h4"/>',
  padlock: '<path d="M5 11h14v10H5zM8 11V7a4 4 0 0 1 8 0v4M12 15v2"/>',
  key: '<circle cx="7" cy="12" r="3.5"/><path d="M10.5 12H21v4M17 12v3"/>',
};
export type Icon = keyof typeof DRAWINGS;

export async function renderIcon(
  icon: Icon,
  size: number,
  target: string,
  format: 'jpeg' | 'png',
): Promise<void> {
  const svg =
    `<svg xmlns="http://www.w3.org/2000/svg" width="${size}" height="${size}" viewBox="-12 -12 48 48">` +
    '<rect x="-12" y="-12" width="48" height="48" fill="#efece6"/>' +
    '<g fill="none" stroke="#7a7368" stroke-width="0.9" stroke-linecap="round" stroke-linejoin="round">' +
    `${DRAWINGS[icon]}</g></svg>`;
  await sharp(Buffer.from(svg))
    .toFormat(format, format === 'jpeg' ? { quality: 90 } : {})
    .toFile(target);
}
