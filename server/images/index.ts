export type { Picture } from './canvas.ts';
export type { ImageEncoder } from './encode.ts';
export { type ImageOptions, LiveImage } from './live-image.ts';
export { type ImageSource, imageSize, loadImage, makeTransparent } from './load.ts';
export { PaintedImage, type PaintedImageOptions } from './painted-image.ts';
export type { EncodedImage } from './publisher.ts';
export { BytesImage, FileImage, StreamImage, UrlImage } from './sources.ts';
export type { TextRun } from './text-block.ts';
export { TextImage, type TextImageOptions } from './text-image.ts';
