// libzip turns a date into local time and back, so any zone will do. This one is UTC.
#include <chrono>
#include <ctime>

namespace chrono = std::chrono;

extern "C" time_t mktime(tm* date) {
  const chrono::sys_days day =
      chrono::year(date->tm_year + 1900) / (date->tm_mon + 1) / date->tm_mday;
  const auto time = day + chrono::hours(date->tm_hour) + chrono::minutes(date->tm_min) +
                    chrono::seconds(date->tm_sec);
  return static_cast<time_t>(time.time_since_epoch().count());
}

extern "C" tm* localtime_r(const time_t* time, tm* date) {
  const chrono::sys_seconds moment{chrono::seconds(*time)};
  const auto day = chrono::floor<chrono::days>(moment);
  const chrono::year_month_day civil(day);
  const auto seconds = static_cast<int>((moment - day).count());
  *date = {.tm_sec = seconds % 60,
           .tm_min = seconds / 60 % 60,
           .tm_hour = seconds / 3600,
           .tm_mday = static_cast<int>(unsigned{civil.day()}),
           .tm_mon = static_cast<int>(unsigned{civil.month()}) - 1,
           .tm_year = int{civil.year()} - 1900};
  return date;
}

extern "C" time_t time(time_t* now) {
  const time_t seconds = chrono::system_clock::to_time_t(chrono::system_clock::now());
  return now == nullptr ? seconds : (*now = seconds);
}
