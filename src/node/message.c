#include "node/message.h"

#include <glib.h>
#include <inttypes.h>
#include <string.h>

enum {
    WORD_BYTES = sizeof(uint64_t)
};

const Field ListLength_fields[] = {{NULL, NULL}};

const ProtocolMessage SHARED_MESSAGES[FIRST_MESSAGE_TYPE] = {
    [MESSAGE_BROADCAST] = {"broadcast", BODY_OF(BroadcastBody),
                           OPTIONAL_FROM(BroadcastBody, payload),
                           PAYLOAD_IN(BroadcastBody, payload), .costs_flops = true,
                           .meaning = "Delivers the broadcast, and names the part of the overlay "
                                      "that the receiver must cover."},
    [MESSAGE_SEARCH] =
        {"search", BODY_OF(SearchBody), .costs_flops = true,
         .meaning =
             "Asks the receiver for the service, and to pass the question on within its part."},
    [MESSAGE_NOT_FOUND] = {"not_found", BODY_OF(NotFoundBody),
                           .meaning = "No node of that part offers the service."},
    [MESSAGE_FOUND] = {.name = "found", .meaning = "The sender offers the service."},
    [MESSAGE_GONE] = {"gone", BODY_OF(Gone), OPTIONAL_FROM(Gone, heir),
                      .meaning = "From a node that has left: it returns the request."},
    [MESSAGE_RECEIPT] =
        {"receipt", BODY_OF(ReceiptBody),
         .meaning = "Confirms a message, which would otherwise be sent again or another way.",
         .is_urgent = true},
    [MESSAGE_DETOUR] = {"detour", BODY_OF(DetourBody),
                        .meaning = "Asks for a way round a node that did not answer.",
                        .is_urgent = true},
    [MESSAGE_DETOUR_ANSWER] = {"detour_answer", BODY_OF(DetourAnswerBody),
                               .meaning = "Names that way.", .is_urgent = true},
};

static size_t storage_size(size_t words, size_t text_length)
{
    return sizeof(Message) + words * WORD_BYTES + text_length + 1;
}

static char *append(char *end, const void *data, size_t size)
{
    return size == 0 ? end : mempcpy(end, data, size);
}

size_t message_size_for(const Letter *letter)
{
    return storage_size(letter->body_size / WORD_BYTES + letter->count, letter->text_length);
}

Message *message_new(NodeId from, OperationId cause, const Letter *letter)
{
    return message_write(g_malloc(message_size_for(letter)), from, cause, letter);
}

Message *message_write(void *storage, NodeId from, OperationId cause, const Letter *letter)
{
    assert(letter->body_size % WORD_BYTES == 0);
    const size_t body_words = letter->body_size / WORD_BYTES;
    Message *message = storage;
    *message = (Message){.from = from,
                         .to = letter->to,
                         .cause = cause,
                         .type = letter->type,
                         .body_words = (uint32_t)body_words,
                         .count = letter->count,
                         .text_length = letter->text_length,
                         .receipt = letter->receipt};
    char *end = append((char *)message->words, letter->body, letter->body_size);
    end = append(end, letter->list, (size_t)letter->count * WORD_BYTES);
    *append(end, letter->text, letter->text_length) = '\0';
    return message;
}

Message *message_copy(const Message *message)
{
    return g_memdup2(message,
                     storage_size(message->body_words + message->count, message->text_length));
}

NodeId message_sender(const Message *message)
{
    return message->from;
}

uint32_t message_type(const Message *message)
{
    return message->type;
}

NodeId message_receiver(const Message *message)
{
    return message->to;
}

OperationId message_cause(const Message *message)
{
    return message->cause;
}

size_t message_body_size(const Message *message)
{
    return (size_t)message->body_words * WORD_BYTES;
}

uint32_t message_count(const Message *message)
{
    return message->count;
}

const void *message_body(const Message *message, size_t size)
{
    assert(size <= (size_t)message->body_words * WORD_BYTES);
    return message->words;
}

const uint64_t *message_list(const Message *message)
{
    return message->words + message->body_words;
}

const char *message_text(const Message *message)
{
    return (const char *)(message_list(message) + message->count);
}

const char *message_next_text(const char **texts)
{
    const char *text = *texts;
    *texts += strlen(text) + 1;
    return text;
}

void *message_read(const Message *message, void *zeroed, size_t size)
{
    return memcpy(zeroed, message->words, MIN(size, (size_t)message->body_words * WORD_BYTES));
}

void message_draft_text(MessageDraft *draft, const char *text)
{
    const size_t start = draft->text != NULL ? draft->text_length + 1 : 0;
    const size_t length = strlen(text);
    draft->text_length = start + length;
    /* Room in powers of two, so that most calls move nothing. */
    draft->text = g_realloc(draft->text, (size_t)1 << g_bit_storage(draft->text_length));
    memcpy(draft->text + start, text, length + 1);
}

void message_draft_clear(MessageDraft *draft)
{
    ids_clear(&draft->list);
    g_free(draft->text);
    *draft = (MessageDraft){0};
}

IdList message_ids(const Message *message)
{
    return (IdList){.items = (NodeId *)message_list(message), .count = message->count};
}

static bool is_struct(const Field *field)
{
    return field->nested != NULL && field->nested != ListLength_fields;
}

/* Adds up the list lengths among the words from `*word` to `end`, and moves `*word` on. */
static uint64_t sum_lengths(const Field *fields, const uint64_t **word, const uint64_t *end)
{
    uint64_t sum = 0;
    for (const Field *field = fields; field->name != NULL && *word < end; field++) {
        if (is_struct(field)) {
            sum += sum_lengths(field->nested, word, end);
        } else {
            sum += field->nested == ListLength_fields ? **word : 0;
            ++*word;
        }
    }
    return sum;
}

IdList message_part(const Message *message, const Field *fields, size_t offset)
{
    const uint64_t *word = message_body(message, offset);
    const uint64_t *field = word + offset / WORD_BYTES;
    const uint64_t first = sum_lengths(fields, &word, field);
    const uint64_t count = field < message_list(message) ? *field : message->count - first;
    assert(first <= message->count && count <= message->count - first);
    return (IdList){.items = (NodeId *)message_list(message) + first, .count = (uint32_t)count};
}

static const uint64_t *print_fields(const Field *fields, const uint64_t *word, const uint64_t *end,
                                    FILE *file)
{
    for (const Field *field = fields; field != NULL && field->name != NULL && word < end; field++) {
        if (is_struct(field)) {
            word = print_fields(field->nested, word, end, file);
        } else {
            fprintf(file, " %s=%" PRIu64, field->name, *word++);
        }
    }
    return word;
}

void message_print(const Message *message, const ProtocolMessage *type, FILE *file)
{
    const uint64_t *list = message_list(message);
    for (const uint64_t *word = print_fields(type->fields, message->words, list, file);
         word < list + message->count; word++) {
        fprintf(file, "%s%" PRIu64, word == list ? " | " : " ", *word);
    }
}

MessageSize message_size(const Message *message, const ProtocolMessage *type)
{
    const size_t end = type->payload_end / WORD_BYTES;
    const bool has_payload = end > 0 && end <= message->body_words;
    const uint64_t words = (uint64_t)message->body_words + message->count - has_payload;
    return (MessageSize){MESSAGE_HEADER_BYTES + words * WORD_BYTES + message->text_length,
                         has_payload ? message->words[end - 1] : 0};
}

Letter message_readdress(const Message *message, NodeId to)
{
    return (Letter){.to = to,
                    .type = message->type,
                    .body = message->words,
                    .body_size = (size_t)message->body_words * WORD_BYTES,
                    .list = message_list(message),
                    .count = message->count,
                    .text = message_text(message),
                    .text_length = message->text_length};
}

Letter message_wrap(const Message *request, Wrapper *wrapper)
{
    *wrapper = (Wrapper){request->type, request->body_words};
    return (Letter){.to = request->from,
                    .type = MESSAGE_GONE,
                    WITH_BODY(*wrapper),
                    .list = request->words,
                    .count = request->body_words + request->count,
                    .text = message_text(request),
                    .text_length = request->text_length};
}

Message *message_unwrap(const Message *gone)
{
    const Wrapper *wrapper = MESSAGE_BODY(gone, Wrapper);
    const uint32_t body_words = (uint32_t)wrapper->body_words;
    const Letter request = {.to = gone->from,
                            .type = (uint32_t)wrapper->type,
                            .body = message_list(gone),
                            .body_size = (size_t)body_words * WORD_BYTES,
                            .list = message_list(gone) + body_words,
                            .count = gone->count - body_words,
                            .text = message_text(gone),
                            .text_length = gone->text_length};
    return message_new(gone->to, gone->cause, &request);
}
