import { basename } from 'node:path';
import { Refusal } from '../base/refusal.ts';

const NO_PERMISSION = 'permission is denied. Check its permissions, or choose another place';
const CAUSES = new Map([
  ['ENOENT', 'the file or its folder does not exist. Check the path'],
  ['ENOTDIR', 'its folder does not exist. Check the path'],
  ['ENOSPC', 'the disk is full. Free some space, or choose another disk'],
  ['EDQUOT', 'the disk quota is used up. Free some space, or choose another disk'],
  ['EFBIG', 'the disk does not take a file this large. Choose another disk'],
  ['EACCES', NO_PERMISSION],
  ['EPERM', NO_PERMISSION],
  ['EROFS', 'the disk is read-only. Choose another place'],
  ['EBUSY', 'another program has it open. Close it there and try again'],
  ['EISDIR', 'it is a folder. Choose a file'],
]);

/** Puts an error of the file system into words; any other error comes back as it is. */
export function fileRefusal(error: unknown, action: 'read' | 'write', path: string): unknown {
  const cause = CAUSES.get((error as NodeJS.ErrnoException | undefined)?.code ?? '');
  return cause ? new Refusal('file', `Cannot ${action} "${basename(path)}": ${cause}.`) : error;
}
