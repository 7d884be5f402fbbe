import { Socket } from 'phoenix';
import { LiveSocket } from 'phoenix_live_view';

const token = document.querySelector('meta[name="csrf-token"]').content;
const socket = new LiveSocket('/live', Socket, { params: { _csrf_token: token } });
// On localhost it would otherwise log every update to the console.
socket.disableDebug();
socket.connect();
