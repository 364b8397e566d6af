// The program behind `checkElsewhere`.
import { EXIT_DAMAGED, isSound } from './damage.js';

if (!isSound(process.argv[2] ?? '')) process.exitCode = EXIT_DAMAGED;
