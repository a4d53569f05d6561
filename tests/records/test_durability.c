/* A writer is a child process, which reports each step that has returned with a byte down a pipe.
 * Faults come from under SQLite, in the system calls by which it changes a file. */
#include <errno.h>
#include <signal.h>
#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

#include "app/records/records.h"
#include "tests/support/suite.h"

enum fault {
	FAULT_NONE,
	FAULT_KILL,
	FAULT_FULL_DISK
};

static struct error error;
static enum fault fault;
static int calls_before_fault;

static bool is_struck(void)
{
	if (fault == FAULT_NONE || calls_before_fault-- > 0)
		return false;
	if (fault == FAULT_KILL)
		raise(SIGKILL);
	return true;
}

static ssize_t faulty_write(int fd, const void *data, size_t size, off_t offset)
{
	/* A full disk still takes what lies within a file. */
	if (is_struck() && offset + (off_t)size > lseek(fd, 0, SEEK_END)) {
		errno = ENOSPC;
		return -1;
	}
	return pwrite(fd, data, size, offset);
}

static ssize_t faulty_append(int fd, const void *data, size_t size)
{
	const off_t offset = lseek(fd, 0, SEEK_CUR);

	return faulty_write(fd, data, size, offset);
}

static int faulty_unlink(const char *path)
{
	is_struck();
	return unlink(path);
}

static void arm(enum fault kind, int calls)
{
	sqlite3_vfs *system = sqlite3_vfs_find(NULL);

	fault = kind;
	calls_before_fault = calls;
	system->xSetSystemCall(system, "pwrite64", (sqlite3_syscall_ptr)faulty_write);
	system->xSetSystemCall(system, "pwrite", (sqlite3_syscall_ptr)faulty_write);
	system->xSetSystemCall(system, "write", (sqlite3_syscall_ptr)faulty_append);
	system->xSetSystemCall(system, "unlink", (sqlite3_syscall_ptr)faulty_unlink);
}

/* Each record takes two steps: the attempt and its outcome. */
static bool write_records(const char *path, int count, int report_fd)
{
	g_autoptr(Records) records = records_open(path, RECORDS_WRITE, &error);
	g_autofree char *note = g_strnfill(5000, 'x');

	for (int i = 0; records && i < count; i++) {
		json_auto_t *record = json_pack("{ss ss}", "note", note, "verdict", "interrupted");

		if (!records_add(records, "mode", record, &error) || write(report_fd, "", 1) != 1 ||
		    !records_conclude(records, record, json_pack("{ss}", "verdict", "verified"),
				      &error) ||
		    write(report_fd, "", 1) != 1)
			return false;
	}
	return records;
}

static bool merge_records(const char *path, G_GNUC_UNUSED int count, int report_fd)
{
	g_autoptr(Records) records = records_open(path, RECORDS_WRITE, &error);
	uint32_t added = 0;

	return records && records_merge(records, "other.db", &added, &error) &&
	       write(report_fd, "\0\0\0", added) == added;
}

typedef bool job(const char *path, int count, int report_fd);

struct writer {
	pid_t pid;
	int reports;
};

static struct writer start(job *work, const char *path, int count, enum fault kind, int calls)
{
	int ends[2];

	ck_assert_int_eq(pipe(ends), 0);

	const pid_t pid = fork();

	ck_assert_int_ge(pid, 0);
	if (pid == 0) {
		arm(kind, calls);
		_exit(work(path, count, ends[1])	    ? 0
		      : strstr(error.text, "disk has room") ? ENOSPC
							    : 1);
	}
	close(ends[1]);
	return (struct writer){ pid, ends[0] };
}

/* Returns the steps that were acknowledged. `ending` is the exit status, or minus the signal. */
static size_t finish(struct writer writer, int *ending)
{
	size_t steps = 0;
	int status = 0;
	char byte;

	while (read(writer.reports, &byte, 1) == 1)
		steps++;
	close(writer.reports);
	ck_assert_int_eq(waitpid(writer.pid, &status, 0), writer.pid);
	*ending = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
	return steps;
}

static bool count_steps(json_t *record, void *steps)
{
	*(size_t *)steps += document_is(record, "verdict", "verified") ? 2 : 1;
	return true;
}

static size_t stored_steps(const char *path)
{
	g_autoptr(Records) records = records_open(path, RECORDS_READ, &error);
	size_t steps = 0;

	assert_ok(records && records_check(records, &error) &&
		  records_each(records, &(struct query){ 0 }, count_steps, &steps, &error));
	return steps;
}

static const struct {
	const char *name;
	job *work;
	enum fault fault;
	int ending;
} faults[] = {
	{ "killed while writing", write_records, FAULT_KILL, -SIGKILL },
	{ "disk full while writing", write_records, FAULT_FULL_DISK, ENOSPC },
	{ "killed while merging", merge_records, FAULT_KILL, -SIGKILL },
	{ "disk full while merging", merge_records, FAULT_FULL_DISK, ENOSPC },
};

/* The fault strikes at the first call, then at the second, and so on until the job outlasts it. */
START_TEST(just_what_was_acknowledged_is_kept)
{
	int calls = 0;
	int ending = 0;

	finish(start(write_records, "other.db", 2, FAULT_NONE, 0), &ending);
	do {
		g_autofree char *path = g_strdup_printf("%d.db", calls);
		const size_t steps =
			finish(start(faults[_i].work, path, 2, faults[_i].fault, calls++), &ending);

		ck_assert_msg(ending == faults[_i].ending || (ending == 0 && steps == 4),
			      "%s at call %d: ended with %d", faults[_i].name, calls, ending);
		ck_assert_uint_eq(stored_steps(path), steps);
	} while (ending != 0);
	ck_assert_int_gt(calls, 20);
}
END_TEST

START_TEST(a_station_goes_on_once_the_disk_has_room)
{
	arm(FAULT_NONE, 0);

	g_autoptr(Records) records = records_open("own.db", RECORDS_WRITE, &error);
	json_auto_t *record = json_object();

	arm(FAULT_FULL_DISK, 0);
	ck_assert(!records_add(records, "mode", record, &error));
	ck_assert_int_eq(error.status, STATUS_UNTESTED);
	arm(FAULT_NONE, 0);
	assert_ok(records_add(records, "mode", record, &error));
	ck_assert_uint_eq(stored_steps("own.db"), 1);
}
END_TEST

/* Each round starts with no file, so that they also race to create it. */
START_TEST(writers_share_a_file)
{
	struct writer writers[3];
	int ending = 0;

	for (size_t i = 0; i < G_N_ELEMENTS(writers); i++)
		writers[i] = start(write_records, "shared.db", 10, FAULT_NONE, 0);
	for (size_t i = 0; i < G_N_ELEMENTS(writers); i++)
		ck_assert_uint_eq(finish(writers[i], &ending), 20);
	ck_assert_uint_eq(stored_steps("shared.db"), 60);
}
END_TEST

void suite_fill(TCase *tests)
{
	ADD_TABLE(tests, just_what_was_acknowledged_is_kept, faults);
	tcase_add_test(tests, a_station_goes_on_once_the_disk_has_room);
	tcase_add_loop_test(tests, writers_share_a_file, 0, 5);
}
