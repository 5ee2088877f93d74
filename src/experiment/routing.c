#include "experiment/routing.h"

#include "base/parse.h"
#include "experiment/files.h"

#include <libxml/xmlreader.h>

static void add_peer(IdList *peers, NodeId self, NodeId peer)
{
    if (peer != self && !ids_contain(peers, peer)) {
        ids_append(peers, peer);
    }
}

bool routing_add_peers(IdList *peers, NodeId self, const CsvReader *row, const char *column,
                       GError **error)
{
    g_auto(GStrv) words = g_strsplit(csv_cell(row, column), " ", -1);
    for (char **word = words; *word != NULL; word++) {
        NodeId peer = 0;
        if (!parse_integer(column, *word, 0, UINT64_MAX, &peer, NULL)) {
            return fail_at(error, csv_path(row), csv_line(row), "'%s' is no identifier", *word);
        }
        add_peer(peers, self, peer);
    }
    return true;
}

static bool add_ring_node(void *context, const CsvReader *row, GError **error)
{
    NodeId self = 0;
    IdList peers = {0};
    const bool is_read = records_id(row, "node", &self, error) &&
                         routing_add_peers(&peers, self, row, "predecessor", error) &&
                         routing_add_peers(&peers, self, row, "successors", error) &&
                         routing_add_peers(&peers, self, row, "fingers", error);
    sample_add(context, peers.count);
    ids_clear(&peers);
    return is_read;
}

static NodeId id_attribute(xmlTextReader *reader, const char *name)
{
    xmlTextReaderMoveToAttribute(reader, (const xmlChar *)name);
    const char *text = (const char *)xmlTextReaderConstValue(reader);
    return text == NULL ? 0 : g_ascii_strtoull(text, NULL, 10);
}

static bool add_dst_nodes(const char *folder, Sample *sizes, GError **error)
{
    g_autofree char *path = g_build_filename(folder, "tables.xml", NULL);
    xmlTextReader *reader =
        xmlReaderForFile(path, NULL, XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING);
    NodeId self = 0;
    IdList peers = {0};
    int status = -1;
    while (reader != NULL && (status = xmlTextReaderRead(reader)) == 1) {
        const char *name = (const char *)xmlTextReaderConstName(reader);
        const bool opens = xmlTextReaderNodeType(reader) == XML_READER_TYPE_ELEMENT;
        if (g_str_equal(name, "node") && opens) {
            self = id_attribute(reader, "id");
        } else if (g_str_equal(name, "member") && opens) {
            add_peer(&peers, self, id_attribute(reader, "value"));
        } else if (g_str_equal(name, "node")) {
            sample_add(sizes, peers.count);
            ids_clear(&peers);
        }
    }
    ids_clear(&peers);
    xmlFreeTextReader(reader);
    return status == 0 || fail_at(error, path, 0, "is not well-formed XML");
}

bool routing_table_sizes(const char *folder, Sample *sizes, GError **error)
{
    static const char *const COLUMNS[] = {"node", "predecessor", "successors", "fingers", NULL};
    if (files_exist(folder, "ring.csv")) {
        return records_visit(folder, "ring.csv", COLUMNS, add_ring_node, sizes, error);
    }
    return !files_exist(folder, "tables.xml") || add_dst_nodes(folder, sizes, error);
}
