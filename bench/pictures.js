import sharp from 'sharp';

/** Blotches at three scales and a little grain, which compress about as a photograph does. */
export async function photographLike(width, height) {
  const noise = (shrink, sigma) => {
    const size = { width: Math.ceil(width / shrink), height: Math.ceil(height / shrink) };
    return sharp({
      create: { ...size, channels: 3, background: 'grey', noise: { type: 'gaussian', mean: 128, sigma } },
    })
      .resize(width, height, { fit: 'fill' })
      .raw()
      .toBuffer();
  };
  const data = await noise(400, 50);
  for (const detail of [await noise(30, 15), await noise(3, 10)]) {
    for (let at = 0; at < data.length; at++)
      data[at] = Math.min(Math.max(data[at] + detail[at] - 128, 0), 255);
  }
  return () => sharp(data, { raw: { width, height, channels: 3 } });
}
