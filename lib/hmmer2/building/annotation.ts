export { atColumns } from '../../training/annotation.js';
