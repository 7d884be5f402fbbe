export { type OptionSource, type SetOptionsOptions, setOptions } from './options.ts';
export { populateForm } from './populate.ts';
export { readForm } from './read.ts';
export { type ValidateFormOptions, validateForm } from './validate.ts';
export { writeControlValues } from './write.ts';
