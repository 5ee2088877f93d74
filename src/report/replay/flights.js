'use strict';
// Draws the messages: those under way, and the trail of an operation's earlier ones.
/* global byId, draw, camera, Crowding, LOSSES */
/* exported drawMark, drawFlights, drawTrail */

const MOST_LABELS = 60;
const MOST_IN_A_CLEAR_TRAIL = 24;
const LANE = 30;
const HEAD_START = 0.35; // Of its way, which a message has covered at its first step.

// How much of its way a message covers, and the mark at its end, pointing right.
const ENDINGS = {
    arrived: [1, [[4, 0, -6, -4.5, -6, 4.5, 4, 0]]],
    random: [0.5, [[-4, -4, 4, 4], [-4, 4, 4, -4]]],
    partition: [0.5, [[0, -7, 0, 7], [4, -7, 4, 7]]],
    dead_receiver: [0.92, [[0, 0, 4, -4, 8, 0, 4, 4, 0, 0]]],
    other: [0.5, [[0, -4, 8, -4, 8, 4, 0, 4, 0, -4]]],
};
const endingOf = loss =>
    ENDINGS[loss === 'unknown' ? 'random' : loss || 'arrived'] || ENDINGS.other;
const classOf = loss => (loss ? `flight lost ${loss}` : 'flight');
const point = ({x, y}) => `${x.toFixed(1)} ${y.toFixed(1)}`;

function markAt(head, angle, loss, size = 1)
{
    const [cos, sin] = [size * Math.cos(angle), size * Math.sin(angle)];
    return endingOf(loss)[1].map(line => 'M' + line.filter((_, i) => i % 2 === 0).map((x, i) => {
        const y = line[2 * i + 1];
        return point({x: head.x + x * cos - y * sin, y: head.y + x * sin + y * cos});
    }).join('L')).join('');
}

// For the legend.
function drawMark(parent, loss)
{
    const group = draw(parent, 'g', {class: classOf(loss)});
    draw(group, 'path', {class: 'way', d: 'M-11 0H0'});
    draw(group, 'path', {class: 'head', d: markAt({x: 2, y: 0}, 0, loss)});
}

function edgeOf(spot, towards)
{
    const [across, down] = [towards.x - spot.x, towards.y - spot.y];
    const share = Math.min(1, (spot.width / 2 + 1) / Math.abs(across),
        (spot.height / 2 + 1) / Math.abs(down));
    return {x: spot.x + across * share, y: spot.y + down * share};
}

// A curve bends to its own right, so that a request and its reply do not overlap. Each further
// message between the same two nodes bends further.
function trace(message, spots, lane, progress, size)
{
    const [sender, receiver] = [spots.get(message.from), spots.get(message.to)];
    const [across, down] = [receiver.x - sender.x, receiver.y - sender.y];
    const length = Math.hypot(across, down) || 1;
    const swerve = (Math.min(60, 34 + length / 6) + lane * LANE) / length;
    const bend = {
        x: sender.x + across / 2 - down * swerve, y: sender.y + down / 2 + across * swerve,
    };
    const [from, to] = [edgeOf(sender, bend), edgeOf(receiver, bend)];
    const share = progress * endingOf(message.loss)[0];
    const between = (a, b) => ({x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share});
    const [near, far] = [between(from, bend), between(bend, to)];
    const head = between(near, far);
    return {
        message, head, ahead: `M${point(from)}Q${point(bend)} ${point(to)}`,
        way: `M${point(from)}Q${point(near)} ${point(head)}`,
        mark: markAt(head, Math.atan2(far.y - near.y, far.x - near.x), message.loss, size),
    };
}

function traceAll(list, spots, progressOf)
{
    const lanes = new Map();
    const size = list.length > MOST_LABELS ? 0.5 : 1;
    return list.filter(({from, to}) => spots.has(from) && spots.has(to)).map(message => {
        const pair = `${message.from} ${message.to}`;
        const lane = lanes.get(pair) || 0;
        lanes.set(pair, lane + 1);
        return trace(message, spots, lane % 8, progressOf(message), size);
    });
}

// One group of paths for each fate, however many messages have it.
function drawCurves(parent, curves, parts)
{
    for (const loss of new Set(curves.map(curve => curve.message.loss))) {
        const alike = curves.filter(curve => curve.message.loss === loss);
        const group = draw(parent, 'g', {
            class: classOf(loss) + (curves.length > MOST_LABELS ? ' crowd' : ''),
            'data-count': alike.length,
        });
        for (const part of parts) {
            draw(group, 'path', {
                class: part === 'mark' ? 'head' : part, d: alike.map(curve => curve[part]).join(''),
            });
        }
    }
}

// Next to the head, or at the nearest free place with a line back to it.
function drawLabel(crowding, {message, head})
{
    const text = message.type + (message.loss ? `, ${LOSSES[message.loss]}` : '');
    const width = 7.1 * text.length + 4;
    for (let attempt = 0; attempt < 200; attempt++) {
        const ring = Math.floor(attempt / 6);
        const shift = [0, 0, 1, 1, -1, -1][attempt % 6] * (width / 2 + 8);
        const x = Math.max(width / 2, Math.min(head.x + shift, camera.width - width / 2));
        const y = head.y + (attempt % 2 === 0 ? -1 : 1) * (14 + 14 * ring);
        if (y > 7 && y < camera.height - 7 && crowding.take(x, y, width, 14)) {
            const group = draw(byId('flights'), 'g', {class: classOf(message.loss)});
            if (attempt > 1) {
                draw(group, 'path', {class: 'ahead', d: `M${point(head)}L${point({x, y})}`});
            }
            draw(group, 'text', {x, y, dy: '.35em', 'text-anchor': 'middle'}, text);
            return;
        }
    }
}

// Returns whether the messages in sight are few enough to be named.
function drawFlights(flying, position, {spots, taken})
{
    byId('flights').replaceChildren();
    const curves = traceAll(flying, spots,
        ({start, end}) => HEAD_START + (1 - HEAD_START) * (position - start) / (end - start));
    const seen = curves.filter(curve => camera.sees(curve.head));
    const isNamed = seen.length <= MOST_LABELS;
    drawCurves(byId('flights'), curves, isNamed ? ['ahead', 'way', 'mark'] : ['way', 'mark']);
    const crowding = new Crowding(isNamed ? taken : []);
    for (const {head} of isNamed ? seen : []) {
        crowding.taken.push({...head, width: 10, height: 10});
    }
    (isNamed ? seen : []).forEach(curve => drawLabel(crowding, curve));
    return isNamed;
}

// A pair of nodes has one line for all its messages of one fate.
function drawTrail(past, {spots})
{
    byId('trail').replaceChildren();
    const distinct = new Map(past.map(one => [`${one.from} ${one.to} ${one.loss}`, one]));
    byId('trail').setAttribute('opacity', distinct.size > MOST_IN_A_CLEAR_TRAIL ? 0.16 : 0.5);
    drawCurves(byId('trail'), traceAll([...distinct.values()], spots, () => 1), ['way', 'mark']);
}
