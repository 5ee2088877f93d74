'use strict';
// What the page knows of the run, and the steps of each choice in the menu. Times are in ns.
/* exported byId, counted, data, nodes, operations, messages, LOSSES, seconds, standing, groupsAt,
   makeView, placeOf, newsAt */

const byId = id => document.getElementById(id);
const data = JSON.parse(byId('data').textContent);
const counted = (count, noun) => `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
const seconds = (time, decimals = 6) => (time / 1e9).toFixed(decimals);

const LOSSES = Object.fromEntries(data.losses);
const MOST_NEWS = 3;

const nodes = data.nodes.map(([id, host, sent, received, changes]) =>
    ({id, host, sent, received, changes}));
const operations = new Map(data.operations.map(operation => [operation.row, operation]));
const messages = [];
{
    let sent = 0;
    for (const [gap, delay, from, to, type, row] of data.messages) {
        sent += gap;
        const loss = delay < 0 ? data.losses[-delay][0] : null;
        const received = loss ? sent : sent + delay;
        messages.push({sent, received, loss, from, to, type: data.types[type], row});
    }
}

// A node's status, and its side: null if connected, '' if alone, or else a name.
function standing(node, time)
{
    const now = {status: 'out', side: null};
    for (const [when, change, side] of node.changes) {
        if (when > time) {
            break;
        }
        if (change.endsWith('connected')) {
            now.side = change === 'disconnected' ? side : null;
        } else {
            now.status = change === 'left' || change === 'restarted' ? 'out' : change;
        }
    }
    return now;
}

// The groups in force, in brackets, and how long they hold. Each scene is an edit of the last.
const groupsAt = (() => {
    let [applied, text] = [0, ''];
    return time => {
        if (applied > 1 && data.groups[applied - 1][0] > time) {
            [applied, text] = [0, ''];
        }
        while (applied < data.groups.length && (applied === 0 || data.groups[applied][0] <= time)) {
            const [, offset, removed, inserted] = data.groups[applied++];
            text = text.slice(0, offset) + inserted + text.slice(offset + removed);
        }
        return {
            text, from: applied > 1 ? data.groups[applied - 1][0] : -Infinity,
            until: applied < data.groups.length ? data.groups[applied][0] : Infinity,
        };
    };
})();

function describeChange(node, [, change, side])
{
    const cut = side ? `is cut off, on side “${side}”` : 'is cut off from all others';
    return `Node ${node.id} ` + {
        member: 'becomes a member', left: 'is no longer a member', crashed: 'crashes',
        restarted: 'starts again', disconnected: cut, reconnected: 'is connected again',
    }[change] + '.';
}

const tell = ({row, name}, what) => `Operation ${row} (${name}) ${what}.`;

// An operation without messages is one event, and a fault's own change of state tells it.
function eventsOf(operation, isAlone)
{
    const {node, start, end, outcome} = operation;
    if (operation.isFault && !isAlone && operation.messages === 0) {
        return [];
    }
    const ending = {time: end === null ? start : end, node, text: tell(operation, outcome)};
    return ending.time === start ? [ending] :
        [{time: start, node, text: tell(operation, 'starts')}, ending];
}

function listEvents(view, from, until)
{
    const events = view.operation ? eventsOf(view.operation, true) :
        data.operations.flatMap(operation => eventsOf(operation, false));
    nodes.forEach((node, index) => {
        for (const change of !view.operation || view.nodes.has(index) ? node.changes : []) {
            // Founders are there from the start.
            if (change[0] > 0 || change[1] !== 'member') {
                events.push({time: change[0], node: index, text: describeChange(node, change)});
            }
        }
    });
    return events.filter(event => event.time >= from && event.time <= until);
}

// `key` is 'all', 'operations', or a row of operations.csv, with 0 for maintenance.
function makeView(key)
{
    const operation = operations.get(Number(key));
    const {from, until} = data.window;
    const isWindowed = key === 'all' || key === '0';
    const shown = messages.filter(message =>
        (!isWindowed || (message.sent >= from && message.sent <= until)) &&
        (key === 'all' || (key === 'operations' ? message.row > 0 : message.row === Number(key))));
    const view = {key, operation, messages: shown, nodes: new Set()};
    shown.forEach(message => view.nodes.add(message.from).add(message.to));
    let span = isWindowed ? [from, until] : [data.from, data.until];
    if (operation) {
        view.nodes.add(operation.node);
        if (operation.answer !== null) {
            view.nodes.add(operation.answer);
        }
        span = [operation.start, shown.reduce((last, message) => Math.max(last, message.received),
            Math.max(operation.start, operation.end))];
    }
    view.events = listEvents(view, ...span);
    const times = new Set(view.events.map(event => event.time));
    shown.forEach(message => times.add(message.sent).add(message.received));
    view.instants = times.size > 0 ? [...times].sort((a, b) => a - b) : [from];
    const last = view.instants[view.instants.length - 1];
    if (shown.some(message => message.sent === last)) {
        view.instants.push(last + Math.max(1, last * 2 ** -50));
    }
    // A message is under way from its step of sending, for one step at least.
    const places = new Map(view.instants.map((time, place) => [time, place]));
    for (const message of shown) {
        message.start = places.get(message.sent);
        message.end = Math.max(message.start + 1, places.get(message.received));
    }
    return view;
}

// The last step that is not after a time, or the first.
function placeOf(view, time)
{
    const later = view.instants.findIndex(instant => instant > time);
    return later < 0 ? view.instants.length - 1 : Math.max(0, later - 1);
}

// An operation's replay ends on its outcome, though messages may follow its answer.
function newsAt(view, step)
{
    const texts = view.events.filter(event => event.time === view.instants[step])
        .map(event => event.text);
    if (view.operation && step === view.instants.length - 1) {
        texts.unshift(tell(view.operation, view.operation.outcome));
    }
    const news = [...new Set(texts)];
    return news.slice(0, MOST_NEWS).join(' ') +
        (news.length > MOST_NEWS ? ` And ${counted(news.length - MOST_NEWS, 'more event')}.` : '');
}
